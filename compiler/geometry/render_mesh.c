#include "geometry/render_mesh.h"

#include "base/table.h"
#include "geometry/tets.h"

#include <string.h>

typedef struct splitter {
    arena scratch, *memory;
    render_mesh *render_mesh;
    uint32_t *first_run; /* by point: the run of triangles that used it first, plus 1 */
    table copies;        /* by a hash of point, run and attributes */
} splitter;

static uint32_t vertex_for(splitter *s, uint32_t point, uint32_t run,
                           const vertex_attributes *wanted) {
    render_mesh *d = s->render_mesh;
    if (!s->first_run[point]) {
        s->first_run[point] = run + 1;
        d->attributes.at[point] = *wanted;
        d->is_shaded.at[point] = run > 0;
    }
    uint64_t key = (uint64_t)run << 32 | point, hash = hash_bytes(key, wanted, sizeof *wanted);
    if (s->first_run[point] == run + 1 &&
        hash == hash_bytes(key, &d->attributes.at[point], sizeof *wanted))
        return point;
    uint32_t *copy = table_slot(&s->scratch, &s->copies, hash);
    if (*copy != NO_INDEX) return *copy;
    vec place = d->mesh.points.at[point];
    PUSH(s->memory, d->mesh.points, place);
    PUSH(s->memory, d->attributes, *wanted);
    PUSH(s->memory, d->is_shaded, run > 0);
    PUSH(s->memory, d->originals, point);
    return *copy = d->mesh.points.count - 1;
}

render_mesh split_vertices(arena *memory, const textured_mesh *textured) {
    render_mesh d = {.has_uvs = textured->has_uvs, .has_paint = textured->has_paint};
    splitter s = {.memory = memory, .render_mesh = &d};
    s.first_run = NEW(&s.scratch, uint32_t, textured->mesh.points.count);
    for (uint32_t i = 0; i < textured->mesh.points.count; i++) {
        PUSH(memory, d.mesh.points, textured->mesh.points.at[i]);
        PUSH(memory, d.attributes, (vertex_attributes){.normal = {0, 1, 0}});
        PUSH(memory, d.is_shaded, false);
    }
    uint32_t *run_of = NEW(&s.scratch, uint32_t, textured->faces.count); /* 0 for no shading */
    for (uint32_t i = 0; i < textured->faces.count; i++)
        run_of[i] = textured->faces.at[i].shading + 1;
    node_lists runs = elements_at_nodes(&s.scratch, textured->shadings.count + 1, run_of,
                                        textured->faces.count, 1);
    for (uint32_t i = 0; i < textured->faces.count; i++) {
        uint32_t index = runs.at[i];
        triangle t = textured->mesh.triangles.at[index];
        for (int k = 0; k < 3; k++)
            t.corner[k] =
                vertex_for(&s, t.corner[k], run_of[index], &textured->faces.at[index].corner[k]);
        PUSH(memory, d.mesh.triangles, t);
    }
    for (uint32_t i = 0; i < textured->shadings.count; i++) {
        kn_shading shading = textured->shadings.at[i];
        shading.first_triangle = runs.start[i + 1];
        shading.triangle_count = list_size(&runs, i + 1);
        if (shading.triangle_count > 0) PUSH(memory, d.shadings, shading);
    }
    for (uint32_t i = 0; i < textured->images.count; i++)
        PUSH(memory, d.images, textured->images.at[i]);
    arena_free(&s.scratch);
    return d;
}
