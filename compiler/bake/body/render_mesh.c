/* The render mesh. */
#include "bake/body/body.h"
#include "bake/body/fields.h"

#include <string.h>

#define MOST_IMAGE_BYTES (1024 * MEGABYTE)

static bool bake_colors(model *m) {
    vec_list points = m->geometry->render.mesh.points;
    const value *given = field(m->body, "color");
    bool is_painted = given && given->form == VALUE_FUNCTION;
    const vec *painted = is_painted ? vector_field(m, given, "color", 4, points) : NULL;
    if (is_painted && !painted) return false;
    kn_color *colors = ADD_SECTION(m->memory, m->data.colors, kn_color, points.count);
    for (uint32_t i = 0; i < points.count; i++) {
        pixel color = m->geometry->render.attributes.at[i].color;
        if (painted && !m->geometry->render.is_shaded.at[i])
            color = lay_over(color, (tint){painted[i], 1});
        memcpy(colors[i].rgba, color.rgba, sizeof color);
    }
    return true;
}

static bool bake_textures(model *m) {
    const render_mesh *d = &m->geometry->render;
    m->data.shadings.at = d->shadings.at;
    m->data.shadings.count = d->shadings.count;
    kn_uv *uvs = ADD_SECTION(m->memory, m->data.uvs, kn_uv, d->has_uvs ? d->attributes.count : 0);
    for (uint32_t i = 0; i < m->data.uvs.count; i++)
        memcpy(uvs[i].uv, d->attributes.at[i].uv, sizeof *uvs);

    size_t size = 0;
    for (uint32_t i = 0; i < d->images.count; i++) size += d->images.at[i].size;
    if (size > MOST_IMAGE_BYTES)
        return FAIL(m->error, m->body->where, "its textures have over %zu MB together; shrink them",
                    MOST_IMAGE_BYTES / MEGABYTE);
    kn_stored_image *images =
        ADD_SECTION(m->memory, m->data.images, kn_stored_image, d->images.count);
    uint8_t *files = ADD_SECTION(m->memory, m->data.image_bytes, uint8_t, (uint32_t)size);
    for (uint32_t i = 0, first = 0; i < d->images.count; first += images[i++].size) {
        images[i] = (kn_stored_image){first, (uint32_t)d->images.at[i].size};
        memcpy(files + first, d->images.at[i].at, images[i].size);
    }
    return true;
}

bool bake_render_mesh(model *m) {
    const body_geometry *f = m->geometry;
    uint32_t count = f->render.mesh.points.count;
    m->data.triangles.at = (const kn_triangle *)f->render.mesh.triangles.at;
    m->data.triangles.count = f->render.mesh.triangles.count;
    m->data.originals.at = f->render.originals.at;
    m->data.originals.count = f->render.originals.count;
    kn_embedding *stored =
        ADD_SECTION(m->memory, m->data.embedding, kn_embedding, f->embeddings ? count : 0);
    kn_vector_block *normals =
        ADD_SECTION(m->memory, m->data.normals, kn_vector_block, kn_blocks_for(count));
    for (uint32_t i = 0; i < count; i++) {
        vec normal = normal_of(&f->render.attributes.at[i]);
        store_vector(normals[i / KN_BLOCK].xyz, i, square(normal) > 0 ? normal : unit_axis(1));
        for (int k = 0; k < 4 && f->embeddings; k++) {
            stored[i].nodes[k] = f->embeddings[i].tet.node[k];
            stored[i].weights[k] = (float)f->embeddings[i].weight[k];
        }
    }
    return bake_colors(m) && bake_textures(m);
}
