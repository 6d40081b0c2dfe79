#include "support/layers.h"

static bool has_corner(triangle t, uint32_t point) {
    return t.corner[0] == point || t.corner[1] == point || t.corner[2] == point;
}

uint32_t count_crossings(mesh m) {
    arena scratch = {0};
    mesh_index index = index_mesh(&scratch, &m);
    index_list near = {0};
    uint32_t count = 0;
    for (uint32_t i = 0; i < 3 * m.triangles.count; i++) {
        uint32_t a = m.triangles.at[i / 3].corner[i % 3],
                 b = m.triangles.at[i / 3].corner[(i + 1) % 3];
        box bounds = box_with(box_with(empty_box(), m.points.at[a]), m.points.at[b]);
        near.count = 0;
        bvh_collect(&index.tree, &bounds, &scratch, &near);
        for (uint32_t k = 0; k < near.count; k++) {
            triangle t = m.triangles.at[near.at[k]];
            facet f = facet_of(&m, t);
            count += !has_corner(t, a) && !has_corner(t, b) &&
                     facet_is_pierced(&f, m.points.at[a], m.points.at[b]);
        }
    }
    arena_free(&scratch);
    return count;
}
