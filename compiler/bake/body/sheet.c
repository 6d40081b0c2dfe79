#include "bake/body/sheet.h"

#include "bake/body/face_bvh.h"
#include "bake/body/weave.h"
#include "base/progress.h"
#include "geometry/shape_mesh.h"
#include "geometry/sheet.h"
#include "geometry/subdivide.h"

/* The finest that a cage is made unasked. No fold is much tighter than a bending length or a few
 * thicknesses, and substeps go with the inverse square of the spacing. */
#define SPACINGS_IN_A_BEND 10
#define THICKNESSES_IN_A_SPACING 1.5
#define FEWEST_NODES 100 /* that those leave */

#define SKIN 0.1 /* of a spacing: a face's middle sinks by less on any curve that it can follow */

bool has_same_sheet(const value *body, const value *other) {
    return same_value(field(body, "chooses_cage"), field(other, "chooses_cage")) &&
           same_fields(field(body, "material"), field(other, "material"),
                       (const char *[]){"bending_length", NULL});
}

static double count_nodes(const value *cage) {
    if (!is_a(cage, "lattice")) return number_field(cage, "nodes");
    vec sides = add(vec_field(cage, "cells"), all(1));
    return sides.x * sides.y * sides.z / smallest_of(sides);
}

/* n nodes take up the area of (root n - 1)^2 cells, if they make a square. Fewer than 25 would not
 * go round a ball. */
static double choose_spacing(const body_geometry *f, double area, double thickness) {
    double spacing = sqrt(area) / (sqrt(greater(count_nodes(field(f->body, "cage")), 25)) - 1);
    if (!field(f->body, "chooses_cage")) return spacing;
    double finest =
        greater(number_field(field(f->body, "material"), "bending_length") / SPACINGS_IN_A_BEND,
                THICKNESSES_IN_A_SPACING * thickness);
    return greater(spacing, lesser(finest, sqrt(area / FEWEST_NODES)));
}

static void take_grid(arena *memory, body_geometry *f, const rectangle *r, double spacing) {
    f->boundary = make_grid(memory, r, spacing);
    f->warp = normalize(r->sides[1]);
    f->weft = normalize(r->sides[0]);
}

static void link_sheet(arena *memory, body_geometry *f, double skin) {
    uint32_t count = f->boundary.points.count;
    const uint32_t *corners = (const uint32_t *)f->boundary.triangles.at;
    node_lists faces = elements_at_nodes(memory, count, corners, f->boundary.triangles.count, 3);
    f->cage.nodes = f->boundary.points;
    f->rings = rings_of_elements(memory, count, corners, 3, &faces);
    f->node_in = order_by_place(memory, f->cage.nodes.at, count);
    f->slot_of = NEW(memory, uint32_t, count);
    f->skin = NEW(memory, double, count);
    for (uint32_t slot = 0; slot < count; slot++) {
        f->slot_of[f->node_in[slot]] = slot;
        f->skin[slot] = skin;
    }
}

/* As kn_control_point has them. */
static void embed_yarns(arena *memory, body_geometry *f) {
    double spacing = usual_edge(&f->boundary);
    f->embeddings = embed_on_sheet(memory, &f->boundary, f->cloth->points);
    for (uint32_t i = 0; i < f->cloth->points.count; i++) {
        embedding *e = &f->embeddings[i];
        facet under = facet_at(&f->boundary, e->index);
        e->weight[3] =
            dot(sub(f->cloth->points.at[i], under.a), normalize(facet_area(&under))) / spacing;
    }
}

static bool build_from_weave(shape_builder *b, body_geometry *f, const value *declared) {
    f->cloth = NEW(b->memory, weave, 1);
    if (!build_weave(b->memory, declared, f->cloth, b->error)) return false;
    box bounds = bounds_of(f->cloth->points);
    vec corners[3] = {xyz(bounds.low.x, bounds.low.y, 0), xyz(bounds.high.x, bounds.low.y, 0),
                      xyz(bounds.low.x, bounds.high.y, 0)};
    place_as_declared((vec_list){corners, 3}, declared);
    place_as_declared(f->cloth->points, declared);
    rectangle r = {corners[0], {sub(corners[1], corners[0]), sub(corners[2], corners[0])}};
    double thickness = f->cloth->thickness * vec_field(declared, "scale").z,
           spacing = choose_spacing(f, length(r.sides[0]) * length(r.sides[1]), thickness);
    take_grid(b->memory, f, &r, spacing);
    link_sheet(b->memory, f, greater(SKIN * spacing, thickness / 2));
    embed_yarns(b->memory, f);
    return true;
}

static bool build_from_surface(shape_builder *b, arena *scratch, body_geometry *f,
                               const value *declared) {
    const shape *s = build_cloth_shape(b, declared);
    double vertices = number_field(f->body, "vertices");
    shape_mesh made;
    progress_show("meshing the cloth", 0);
    if (!s || !mesh_shape(scratch, s, (uint32_t)vertices, declared->where, &made, b->error))
        return false;
    const mesh *surface = &made.textured.mesh;
    double area = mesh_area(surface), spacing = choose_spacing(f, area, 0);
    rectangle r;
    f->warp = unit_axis(1);
    f->weft = unit_axis(2);
    if (find_rectangle(surface, &r)) take_grid(b->memory, f, &r, spacing);
    else f->boundary = remesh_sheet(b->memory, surface, spacing);
    if (!f->boundary.triangles.count)
        return FAIL(
            b->error, f->body->where,
            "its cloth is all in pieces of under %.2g m; join them, or give its cage more nodes",
            spacing);
    link_sheet(b->memory, f, SKIN * spacing);
    subdivide(scratch, &made.textured, 1.5 * lesser(spacing, sqrt(area / vertices)));
    f->render = split_vertices(b->memory, &made.textured);
    f->embeddings = embed_on_sheet(b->memory, &f->boundary, f->render.mesh.points);
    return true;
}

bool build_sheet(shape_builder *b, body_geometry *f) {
    arena scratch = {0};
    const value *declared = field(f->body, "shape");
    bool is_built = is_a(declared, "weave") ? build_from_weave(b, f, declared)
                                            : build_from_surface(b, &scratch, f, declared);
    arena_free(&scratch);
    return is_built;
}
