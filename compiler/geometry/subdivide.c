#include "geometry/subdivide.h"

#include "base/table.h"

static pixel mix_pixels(pixel a, pixel b) {
    for (int i = 0; i < 4; i++) a.rgba[i] = (uint8_t)((a.rgba[i] + b.rgba[i] + 1) / 2);
    return a;
}

static vertex_attributes halfway(const vertex_attributes *a, const vertex_attributes *b) {
    vertex_attributes middle = {.uv = {(a->uv[0] + b->uv[0]) / 2, (a->uv[1] + b->uv[1]) / 2},
                                mix_pixels(a->paint, b->paint),
                                mix_pixels(a->color, b->color)};
    set_normal(&middle, normalize(add(normal_of(a), normal_of(b))));
    return middle;
}

/* The corner that its longest edge leaves. */
static int longest_edge(const mesh *m, triangle t, double *size) {
    int found = 0;
    *size = 0;
    for (int k = 0; k < 3; k++) {
        double own = distance(m->points.at[t.corner[k]], m->points.at[t.corner[(k + 1) % 3]]);
        if (own > *size) found = k;
        *size = greater(own, *size);
    }
    return found;
}

/* It keeps the first half, and the second goes last. */
static void halve(arena *memory, textured_mesh *m, uint32_t index, int edge, uint32_t middle) {
    triangle second = m->mesh.triangles.at[index];
    m->mesh.triangles.at[index].corner[(edge + 1) % 3] = second.corner[edge] = middle;
    PUSH(memory, m->mesh.triangles, second);
    if (!m->faces.count) return;
    face f = m->faces.at[index];
    m->faces.at[index].corner[(edge + 1) % 3] = f.corner[edge] =
        halfway(&f.corner[edge], &f.corner[(edge + 1) % 3]);
    PUSH(memory, m->faces, f);
}

/* Every long edge is halved in the end, from both sides, so no crack is left. */
void subdivide(arena *memory, textured_mesh *m, double longest) {
    arena scratch = {0};
    table middles = {0};
    for (uint32_t i = 0; i < m->mesh.triangles.count && m->mesh.triangles.count < MOST_TRIANGLES;) {
        triangle t = m->mesh.triangles.at[i];
        double size;
        int edge = longest_edge(&m->mesh, t, &size);
        if (!(size > longest)) {
            i++;
            continue;
        }
        uint32_t a = t.corner[edge], b = t.corner[(edge + 1) % 3],
                 *middle = table_slot(&scratch, &middles, edge_key(a, b));
        if (*middle == NO_INDEX) {
            vec place = scale(add(m->mesh.points.at[a], m->mesh.points.at[b]), 0.5);
            *middle = m->mesh.points.count;
            PUSH(memory, m->mesh.points, place);
        }
        halve(memory, m, i, edge, *middle);
    }
    arena_free(&scratch);
}
