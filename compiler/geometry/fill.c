#include "geometry/fill.h"

#include "base/child.h"
#include "geometry/tetgen.h"

#define TETGEN_MEMORY (8192 * MEGABYTE)

/* A point in each cavity: half-way across it from its largest triangle. */
static vec_list find_holes(arena *memory, const mesh *surface) {
    vec_list holes = {0};
    shells pieces = mesh_shells(memory, surface);
    if (pieces.all.count == 1) return holes;
    mesh_index index = index_mesh(memory, surface);
    for (const shell *piece = pieces.all.at; piece < pieces.all.at + pieces.all.count; piece++) {
        if (piece->volume >= 0) continue;
        facet f = facet_at(surface, piece->largest);
        vec out = normalize(facet_area(&f));
        ray r = {add_scaled(facet_center(&f), out, 1e-6 * distance(f.a, f.b)), out};
        mesh_spot far = cast_at_mesh(&index, r, INFINITY);
        if (far.triangle != NO_INDEX) PUSH(memory, holes, mix(r.origin, far.point, 0.5));
    }
    return holes;
}

static void fill_as_child(void *context, FILE *reply) {
    tetgen_job *job = context;
    if (!run_tetgen(job)) return;
    send_array(reply, job->points, (size_t)job->point_count, sizeof(vec));
    send_array(reply, job->corners, (size_t)job->element_count, sizeof(tet));
}

static bool receive(arena *memory, bytes reply, tet_mesh *m) {
    *m = (tet_mesh){0};
    if (!RECEIVE_LIST(memory, &reply, m->nodes) || !RECEIVE_LIST(memory, &reply, m->tets))
        return false;
    for (uint32_t i = 0; i < m->tets.count; i++)
        for (int k = 0; k < 4; k++)
            if (m->tets.at[i].node[k] >= m->nodes.count) return false;
    return true;
}

bool fill_with_tets(arena *memory, const mesh *surface, vec_list inner_nodes, double seconds,
                    tet_mesh *filled) {
    arena scratch = {0};
    box bounds = bounds_of(surface->points);
    vec middle = box_center(bounds);
    double size = length(box_size(bounds)); /* TetGen's tolerances suit unit size */
    mesh unit = {.triangles = surface->triangles};
    for (uint32_t i = 0; i < surface->points.count; i++)
        PUSH(&scratch, unit.points, scale(sub(surface->points.at[i], middle), 1 / size));
    vec_list holes = find_holes(&scratch, &unit);
    for (uint32_t i = 0; i < inner_nodes.count; i++)
        PUSH(&scratch, unit.points, scale(sub(inner_nodes.at[i], middle), 1 / size));
    tetgen_job job = {(double *)unit.points.at, (double *)holes.at, (int *)unit.triangles.at,
                      (int)unit.points.count,   (int)holes.count,   (int)unit.triangles.count};
    bytes reply;
    bool is_done = run_in_child(&scratch, fill_as_child, &job,
                                (child_limits){seconds, TETGEN_MEMORY}, &reply) &&
                   receive(memory, reply, filled);
    arena_free(&scratch);
    if (!is_done) return false;
    for (uint32_t i = 0; i < filled->nodes.count; i++)
        filled->nodes.at[i] = add_scaled(middle, filled->nodes.at[i], size);
    tets_compact(filled);
    return fabs(tets_volume(filled) / mesh_volume(surface) - 1) < 1e-6;
}
