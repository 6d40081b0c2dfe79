#include "bake/form.h"

#include "bake/shapes.h"
#include "base/files.h"
#include "base/progress.h"
#include "format.h"
#include "geometry/fit.h"
#include "geometry/read/volume.h"

#include <stdlib.h>

#define FAR_OUTSIDE 0.25 /* of a cage's size: a shape that far out is surely misplaced */

bool has_same_form(const value *body, const value *other) {
    static const char *const names[] = {"vertices", "cage", "shape"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (!same_value(field(body, names[i]), field(other, names[i]))) return false;
    return true;
}

static int compare_keys(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* Nodes that are near in space are near in memory. Within a chunk they go by the size of their
 * rings, since a block takes as long as its largest. */
static void order_nodes(arena *memory, form *f) {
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

static void draw_boundary(arena *memory, form *f) {
    mesh *m = &f->drawn.mesh;
    *m =
        (mesh){.points.count = f->cage.nodes.count, .triangles.count = f->boundary.triangles.count};
    m->points.at = arena_copy(memory, f->cage.nodes.at, m->points.count, sizeof(vec));
    m->triangles.at =
        arena_copy(memory, f->boundary.triangles.at, m->triangles.count, sizeof(triangle));
    mesh_compact(m);
    f->drawn.normals = (vec_list){mesh_normals(memory, m), m->points.count, 0};
    f->tints = NEW(memory, tint, m->points.count);
    f->ties = NEW(memory, tie, m->points.count);
    for (uint32_t i = 0; i < m->triangles.count; i++)
        for (int k = 0; k < 3; k++) {
            uint32_t node = f->boundary.triangles.at[i].corner[k];
            f->ties[m->triangles.at[i].corner[k]] =
                (tie){{{node, node, node, node}}, {1, 0, 0, 0}, 0};
        }
}

/* The ground holds each node off by this, so that it is the drawn surface that seems to touch. */
static void measure_skin(form *f) {
    arena scratch = {0};
    double *shares = NEW(&scratch, double, f->cage.nodes.count);
    for (uint32_t i = 0; i < f->drawn.mesh.points.count; i++) {
        const tie *t = &f->ties[i];
        int nearest = 0;
        for (int k = 1; k < 4; k++)
            if (t->weight[k] > t->weight[nearest]) nearest = k;
        uint32_t node = t->tet.node[nearest];
        double height =
            dot(sub(f->drawn.mesh.points.at[i], f->cage.nodes.at[node]), f->drawn.normals.at[i]);
        shares[node]++;
        f->skin[node] += (height - f->skin[node]) / shares[node];
    }
    arena_free(&scratch);
}

static bool tie_shape(arena *memory, form *f, fault *error) {
    progress_show("embedding the shape", 0.9);
    f->ties = embed_points(memory, &f->cage, f->drawn.mesh.points);
    double farthest = 0, size = length(box_size(bounds_of(f->cage.nodes)));
    for (uint32_t i = 0; i < f->drawn.mesh.points.count; i++)
        farthest = greater(farthest, f->ties[i].gap);
    if (farthest > 1000 * size)
        return FAIL(error, f->body->where,
                    "the shape is nowhere near its cage; give them one frame");
    if (farthest > FAR_OUTSIDE * size)
        warn_at(f->body->where,
                "the shape reaches well outside its cage, and will swing widely there");
    measure_skin(f);
    return true;
}

static bool draw_shape(arena *memory, form *f, solid *filled, fault *error) {
    const value *declared = field(f->body, "shape");
    const shape *s = build_shape(memory, declared);
    *filled = shape_as_solid(s);
    progress_show("meshing the shape", 0);
    if (!tessellate(memory, filled, (uint32_t)number_field(f->body, "vertices"), declared->where,
                    &f->drawn, error))
        return false;
    vec_list points = f->drawn.mesh.points;
    double softness = 0.5 * sqrt(mesh_area(&f->drawn.mesh) / points.count);
    f->tints = NEW(memory, tint, points.count);
    for (uint32_t i = 0; i < points.count; i++) f->tints[i] = shape_tint(s, points.at[i], softness);
    return true;
}

static bool make_cage(arena *memory, const char *scene_path, form *f, const solid *filled,
                      fault *error) {
    const value *cage = field(f->body, "cage");
    if (is_a(cage, "fit"))
        return fit_cage(memory, filled, &f->drawn.mesh, (uint32_t)number_field(cage, "nodes"),
                        cage->where, &f->cage, error);
    const char *path = path_beside(memory, scene_path, field(cage, "file")->text);
    return read_tets(memory, path, &f->cage, error) || blame(error, cage->where, "kn.tets");
}

form *make_form(arena *memory, const char *scene_path, const value *body, fault *error) {
    form *f = NEW(memory, form, 1);
    f->body = body;
    solid filled = {0};
    bool has_shape = field(body, "shape") != NULL;
    if (has_shape && !draw_shape(memory, f, &filled, error)) return NULL;
    if (!make_cage(memory, scene_path, f, &filled, error)) return NULL;
    f->tets_at = tets_at_nodes(memory, &f->cage);
    f->rings = rings_of_nodes(memory, &f->cage, &f->tets_at);
    f->boundary = tets_boundary(memory, &f->cage, &f->tets_at);
    f->skin = NEW(memory, double, f->cage.nodes.count);
    order_nodes(memory, f);
    if (has_shape) return tie_shape(memory, f, error) ? f : NULL;
    draw_boundary(memory, f);
    return f;
}
