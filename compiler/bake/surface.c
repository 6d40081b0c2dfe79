/* The drawn mesh. */
#include "bake/fields.h"

static bool bake_colors(model *m) {
    vec_list points = m->form->drawn.mesh.points;
    const value *given = field(m->body, "color");
    bool is_painted = given && given->form == VALUE_FUNCTION;
    const vec *painted = is_painted ? vector_field(m, given, "color", 4, points) : NULL;
    if (is_painted && !painted) return false;
    kn_color *colors = ADD_SECTION(m->memory, m->data.colors, kn_color, points.count);
    for (uint32_t i = 0; i < points.count; i++) {
        tint t = m->form->tints[i];
        if (painted) t = (tint){add_scaled(t.color, painted[i], 1 - t.cover), 1};
        store_color(colors[i].rgba, t);
    }
    return true;
}

bool bake_surface(model *m) {
    const form *f = m->form;
    uint32_t count = f->drawn.mesh.points.count;
    m->data.triangles.at = (const kn_triangle *)f->drawn.mesh.triangles.at;
    m->data.triangles.count = f->drawn.mesh.triangles.count;
    kn_embedding *embedding = ADD_SECTION(m->memory, m->data.embedding, kn_embedding, count);
    kn_vector_block *normals =
        ADD_SECTION(m->memory, m->data.normals, kn_vector_block, kn_blocks_for(count));
    for (uint32_t i = 0; i < count; i++) {
        vec normal = f->drawn.normals.at[i];
        store_vector(normals[i / KN_BLOCK].xyz, i, square(normal) > 0 ? normal : unit_axis(1));
        for (int k = 0; k < 4; k++) {
            embedding[i].nodes[k] = f->ties[i].tet.node[k];
            embedding[i].weights[k] = (float)f->ties[i].weight[k];
        }
    }
    return bake_colors(m);
}
