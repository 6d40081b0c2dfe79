#include "bake/body/meshing.h"

#include "bake/body/geometry_cache.h"
#include "bake/body/sheet.h"
#include "bake/body/weave.h"
#include "base/files.h"
#include "base/progress.h"
#include "blob/format.h"
#include "geometry/fit.h"
#include "geometry/lattice.h"
#include "geometry/read/volume.h"
#include "geometry/shape_mesh.h"

#include <stdlib.h>
#include <string.h>

#define LOPSIDED 0.02    /* as mirror_miss: more than a turned head gives */
#define FAR_OUTSIDE 0.25 /* of a cage's size: a shape that far out is surely misplaced */

bool has_same_geometry(const value *body, const value *other) {
    return is_animated(body) == is_animated(other) && is_sheet(body) == is_sheet(other) &&
           (!is_sheet(body) || has_same_sheet(body, other)) &&
           same_fields(body, other, (const char *[]){"vertices", "cage", "shape", NULL});
}

static int compare_keys(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* Nodes that are near in space are near in memory. Within a chunk they go by the size of their
 * rings, since a block takes as long as its largest. */
static void order_nodes(arena *memory, body_geometry *f) {
    arena scratch = {0};
    uint32_t count = f->cage.nodes.count;
    const uint32_t *by_place = index_points(&scratch, f->cage.nodes).tree.items;
    uint64_t *keys = NEW(&scratch, uint64_t, count);
    for (uint32_t i = 0; i < count; i++) {
        uint64_t shortness = 0xffff - (list_size(&f->rings, by_place[i]) & 0xffff);
        keys[i] = (uint64_t)(i / KN_CHUNK) << 48 | shortness << 32 | i;
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    f->slot_of = NEW(memory, uint32_t, count);
    f->node_in = NEW(memory, uint32_t, count);
    for (uint32_t slot = 0; slot < count; slot++) {
        f->node_in[slot] = by_place[(uint32_t)keys[slot]];
        f->slot_of[f->node_in[slot]] = slot;
    }
    arena_free(&scratch);
}

static void use_boundary_as_render_mesh(arena *memory, body_geometry *f) {
    mesh *m = &f->render.mesh;
    *m =
        (mesh){.points.count = f->cage.nodes.count, .triangles.count = f->boundary.triangles.count};
    m->points.at = arena_copy(memory, f->cage.nodes.at, m->points.count, sizeof(vec));
    m->triangles.at =
        arena_copy(memory, f->boundary.triangles.at, m->triangles.count, sizeof(triangle));
    mesh_compact(m);
    const vec *normals = mesh_normals(memory, m);
    for (uint32_t i = 0; i < m->points.count; i++) {
        PUSH(memory, f->render.attributes, (vertex_attributes){0});
        PUSH(memory, f->render.is_shaded, false);
        set_normal(&f->render.attributes.at[i], normals[i]);
    }
    f->embeddings = NEW(memory, embedding, m->points.count);
    for (uint32_t i = 0; i < m->triangles.count; i++)
        for (int k = 0; k < 3; k++) {
            uint32_t node = f->boundary.triangles.at[i].corner[k];
            f->embeddings[m->triangles.at[i].corner[k]] =
                (embedding){{{node, node, node, node}}, {1, 0, 0, 0}, 0};
        }
}

/* How far a vertex stands out past the skin of its tet. Also gives its nearest node. */
static double bulge_of(const body_geometry *f, const embedding *t, uint32_t *node) {
    double bulge = t->gap;
    int nearest = 0;
    for (int k = 0; k < 4; k++) {
        bulge -= clamp(t->weight[k], 0, 1) * f->skin[t->tet.node[k]];
        if (t->weight[k] > t->weight[nearest]) nearest = k;
    }
    *node = t->tet.node[nearest];
    return t->gap > 0 ? bulge : 0;
}

typedef struct bulges {
    double greatest, vertices, bulging;
} bulges;

/* A skin is a ball, so half of the greatest bulge errs alike both ways. But one corner that stands
 * out from flat faces must not prop a box up, so that is scaled by how much round the node bulges.
 */
static void add_bulges(arena *memory, body_geometry *f) {
    const embedding *end = f->embeddings + f->render.mesh.points.count;
    bulges *round = NEW(memory, bulges, f->cage.nodes.count);
    uint32_t node;
    for (const embedding *t = f->embeddings; t < end; t++) {
        double bulge = bulge_of(f, t, &node);
        round[node].greatest = greater(bulge, round[node].greatest);
    }
    for (const embedding *t = f->embeddings; t < end; t++) {
        double bulge = bulge_of(f, t, &node);
        round[node].vertices++;
        round[node].bulging += bulge > round[node].greatest / 10;
    }
    for (uint32_t i = 0; i < f->cage.nodes.count; i++)
        f->skin[i] +=
            round[i].greatest / 2 * pow(round[i].bulging / greater(round[i].vertices, 1), 2);
}

/* Contact holds each node off by this, so that it is the render mesh that seems to touch: its
 * depth in the shape, and then some for what stands out between the nodes. */
static void measure_skin(body_geometry *f, const solid *filled, const mesh *outline) {
    arena scratch = {0};
    mesh_index index = index_mesh(&scratch, outline);
    bool *is_outer = NEW(&scratch, bool, f->cage.nodes.count);

    for (uint32_t i = 0; i < 3 * f->boundary.triangles.count; i++)
        is_outer[f->boundary.triangles.at[i / 3].corner[i % 3]] = true;
    for (uint32_t i = 0; i < f->cage.nodes.count; i++)
        if (is_outer[i])
            f->skin[i] = copysign(nearest_on_mesh(&index, f->cage.nodes.at[i], INFINITY).distance,
                                  -solid_distance(filled, f->cage.nodes.at[i]));
    add_bulges(&scratch, f);
    arena_free(&scratch);
}

static bool embed_shape(arena *memory, body_geometry *f, vec_list points, fault *error) {
    progress_show("embedding the shape", 0.9);
    f->embeddings = embed_points(memory, &f->cage, points);
    double farthest = 0, size = length(box_size(bounds_of(f->cage.nodes)));
    for (uint32_t i = 0; i < points.count; i++) farthest = greater(farthest, f->embeddings[i].gap);
    if (farthest > 1000 * size)
        return FAIL(error, f->body->where,
                    "the shape is nowhere near its cage; give them one frame");
    if (farthest > FAR_OUTSIDE * size)
        warn_at(f->body->where,
                "the shape reaches well outside its cage, and will swing widely there");
    return true;
}

static void link_cage(arena *memory, body_geometry *f) {
    f->tets_at = tets_at_nodes(memory, &f->cage);
    f->rings = rings_of_nodes(memory, &f->cage, &f->tets_at);
    f->boundary = tets_boundary(memory, &f->cage, &f->tets_at);
    order_nodes(memory, f);
}

/* A weave's kn.fit is a lattice of one layer, with nearly square cells. */
static tet_mesh lattice_on(arena *memory, box bounds, const value *cage) {
    vec size = box_size(bounds), counts = all(1);
    if (is_a(cage, "lattice")) {
        counts = vec_field(cage, "cells");
    } else {
        double layer = number_field(cage, "nodes") / 2;
        counts.x = clamp(round(sqrt(layer * size.x / size.y)), 2, layer / 2) - 1;
        counts.y = round(layer / floor(counts.x + 1)) - 1;
    }
    return make_lattice(
        memory, bounds,
        (const uint32_t[]){(uint32_t)counts.x, (uint32_t)counts.y, (uint32_t)counts.z});
}

static mirror choose_mirror(const value *cage, const mesh *outline) {
    const value *asked = field(cage, "mirror");
    if (asked->form == VALUE_NUMBER)
        return asked->number != 0 ? find_mirror(outline) : (mirror){NO_MIRROR};
    int axis = *asked->text - 'x';
    mirror plane = {axis, box_center(bounds_of(outline->points)).at[axis]};
    if (mirror_miss(outline, plane) > LOPSIDED)
        warn_at(cage->where,
                "kn.fit: the shape is far from symmetric across %s, so its cage also covers its "
                "reflection; check the axis",
                asked->text);
    return plane;
}

/* As kn.mesh takes the same two fields. */
static void place_tets(vec_list nodes, const value *cage) {
    box bounds = bounds_of(nodes);
    double factor = number_field(cage, "size") / largest_of(box_size(bounds));
    bool is_z_up = strcmp(field(cage, "up")->text, "z") == 0;
    for (vec *p = nodes.at; p < nodes.at + nodes.count; p++) {
        if (factor > 0) *p = scale(sub(*p, box_center(bounds)), factor);
        if (is_z_up) *p = xyz(p->x, p->z, -p->y);
    }
}

static bool make_cage(shape_builder *b, body_geometry *f, const solid *filled,
                      const mesh *outline) {
    const value *cage = field(f->body, "cage");
    if (is_a(cage, "lattice")) {
        box seen = bounds_of(
            outline->points); /* a mesh falls a little short, and a solid's bounds may be loose */
        seen = box_grown(seen, 1e-3 * length(box_size(seen)));
        f->cage = lattice_on(
            b->memory,
            (box){most(seen.low, filled->bounds.low), least(seen.high, filled->bounds.high)}, cage);
    } else if (is_a(cage, "fit")) {
        double join = field(cage, "join") ? number_field(cage, "join")
                                          : largest_of(box_size(filled->bounds)) / 10;
        if (!fit_cage(b->memory, filled, outline, (uint32_t)number_field(cage, "nodes"), join,
                      choose_mirror(cage, outline), cage->where, &f->cage, b->error))
            return false;
    } else if (!read_tets(b->memory,
                          path_beside(b->memory, b->scene_path, field(cage, "file")->text),
                          &f->cage, b->error)) {
        return blame(b->error, cage->where, "kn.tets");
    } else {
        place_tets(f->cage.nodes, cage);
    }
    f->skin = NEW(b->memory, double, f->cage.nodes.count);
    link_cage(b->memory, f);
    return true;
}

/* Null unless the shape is one mesh. `frame` then leads from its file to the shape's frame. */
static const imported_mesh *find_sole_mesh(const shape *s, affine *frame) {
    if (!s->imported && (s->part_count != 1 || !s->has_mesh)) return NULL;
    const imported_mesh *sole = s->imported ? s->imported : find_sole_mesh(s->parts, frame);
    if (s->imported) *frame = s->imported->from_file;
    *frame = compose_affine(&(affine){shape_matrix(s), s->position}, frame);
    return sole;
}

static bool add_skeleton(shape_builder *b, body_geometry *f, const rig *r, const affine *frame) {
    if (r->bones.count > KN_MAX_BONES || r->morphs.count > KN_MAX_MORPHS)
        return FAIL(
            b->error, f->body->where,
            "its mesh has %u bones and %u morph targets, and may have %d and %d; give a part of it",
            r->bones.count, r->morphs.count, KN_MAX_BONES, KN_MAX_MORPHS);
    f->skeleton = NEW(b->memory, skeleton, 1);
    *f->skeleton = make_skeleton(b->memory, r, frame, &f->render);
    f->bound = bind_cage(b->memory, f->skeleton, &f->render.mesh, &f->cage, f->embeddings);
    const double *skin = f->skin;
    f->skin = NEW(b->memory, double, f->cage.nodes.count);
    for (uint32_t i = 0; i < f->cage.nodes.count; i++) f->skin[i] = skin[f->bound.originals[i]];
    link_cage(b->memory, f);
    return true;
}

static bool make_anew(shape_builder *b, arena *scratch, body_geometry *f, const shape *s,
                      const value *declared) {
    shape_mesh made;
    progress_show("meshing the shape", 0);
    if (!mesh_shape(scratch, s, (uint32_t)number_field(f->body, "vertices"), declared->where, &made,
                    b->error))
        return false;
    solid filled = shape_as_solid(s);

    f->render = split_vertices(b->memory, &made.textured);
    if (!field(f->body, "cage")) return true; /* a puppet */
    if (!make_cage(b, f, &filled, &made.outline) ||
        !embed_shape(b->memory, f, f->render.mesh.points, b->error))
        return false;
    measure_skin(f, &filled, &made.outline);
    return true;
}

/* Its lattice is scaled and rotated with it. */
static bool build_from_weave(shape_builder *b, body_geometry *f, const value *declared) {
    const value *cage = field(f->body, "cage");
    f->cloth = NEW(b->memory, weave, 1);
    if (!build_weave(b->memory, declared, f->cloth, b->error)) return false;
    if (!is_a(cage, "tets")) {
        f->cage = lattice_on(b->memory, bounds_of(f->cloth->points), cage);
        place_as_declared(f->cage.nodes, declared);
        f->skin = NEW(b->memory, double, f->cage.nodes.count);
        link_cage(b->memory, f);
    } else if (!make_cage(b, f, &(solid){0}, &(mesh){0})) {
        return false;
    }
    place_as_declared(f->cloth->points, declared);
    return embed_shape(b->memory, f, f->cloth->points, b->error);
}

/* A geometry that drew a warning is not kept, so that the next bake warns again. */
static bool build_from_shape(shape_builder *b, arena *scratch, body_geometry *f,
                             const value *declared) {
    if (is_a(declared, "weave") && field(f->body, "cage")) return build_from_weave(b, f, declared);
    const shape *s = (is_animated(f->body) ? build_rigged_shape : build_shape)(b, declared);
    if (!s) return false;
    affine frame = identity_affine();
    const imported_mesh *sole = find_sole_mesh(s, &frame);
    f->from_file = frame.linear;
    if (sole) f->clip_names = sole->textured.file.clip_names;
    uint64_t key = geometry_key(b, f->body, s), warnings = warning_count();
    if (load_geometry(b, key, f)) link_cage(b->memory, f);
    else if (!make_anew(b, scratch, f, s, declared)) return false;
    else if (warning_count() == warnings) save_geometry(b, key, f);
    return !sole || !sole->rig || add_skeleton(b, f, sole->rig, &frame);
}

body_geometry *make_geometry(shape_builder *shapes, const value *body) {
    arena scratch = {0};
    body_geometry *f = NEW(shapes->memory, body_geometry, 1);
    f->from_file = diagonal(all(1));
    f->clip_names = "";
    const value *declared = field(f->body = body, "shape");
    bool is_made = is_sheet(body) ? build_sheet(shapes, f)
                   : declared     ? build_from_shape(shapes, &scratch, f, declared)
                                  : make_cage(shapes, f, &(solid){0}, &(mesh){0});
    if (is_made && !declared) use_boundary_as_render_mesh(shapes->memory, f);
    arena_free(&scratch);
    return is_made ? f : NULL;
}
