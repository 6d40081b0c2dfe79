/* A weave's mesh, but for its places and normals, which body/kernels/weave.h works out.
 *
 * Each segment has `detail` rings of 4 `detail` vertices. After all of those come two poles for
 * each yarn. */
#include "base/memory.h"
#include "blob/blob.h"

static uint32_t *add_triangle(uint32_t *out, uint32_t a, uint32_t b, uint32_t c) {
    memcpy(out, (uint32_t[]){a, b, c}, 3 * sizeof *out);
    return out + 3;
}

/* Of the vertices first..end-1. */
static uint32_t *add_yarn(uint32_t *out, uint32_t first, uint32_t end, uint32_t around,
                          uint32_t pole) {
    for (uint32_t ring = first; ring < end; ring += around)
        for (uint32_t own = ring; own < ring + around; own++) {
            uint32_t next = own + 1 < ring + around ? own + 1 : ring;
            if (ring == first) out = add_triangle(out, pole, next, own);
            if (ring + around == end) out = add_triangle(out, own, next, pole + 1);
            else
                out = add_triangle(add_triangle(out, own, next, next + around), own, next + around,
                                   own + around);
        }
    return out;
}

kn_status kn_model_tessellate(const kn_model *model, uint32_t detail, uint32_t *vertex_count,
                              uint32_t *triangle_count, uint32_t *triangles, uint8_t *colors) {
    if (!model || detail < 1 || detail > KN_MAX_DETAIL) return KN_ERROR_ARGUMENT;
    const kn_model_data *data = &model->data;
    if (!data->weave.count) return KN_ERROR_UNSUPPORTED;
    const uint32_t *starts = data->yarn_starts.at;
    uint32_t yarns = data->yarn_starts.count - 1, each = 4 * detail * detail,
             poles = each * starts[yarns];
    if (vertex_count) *vertex_count = poles + 2 * yarns;
    if (triangle_count) *triangle_count = 2 * poles;

    for (uint32_t i = 0; i < yarns && triangles; i++)
        triangles =
            add_yarn(triangles, each * starts[i], each * starts[i + 1], 4 * detail, poles + 2 * i);
    for (size_t segment = 0; segment < starts[yarns] && colors; segment++)
        for (uint32_t i = 0; i < each; i++, colors += 4)
            memcpy(colors, &data->segment_colors.at[segment], 4);
    for (uint32_t i = 0; i < 2 * yarns && colors; i++, colors += 4)
        memcpy(colors, &data->segment_colors.at[starts[(i + 1) / 2] - i % 2], 4);
    return KN_OK;
}

bool kn_weave_finish(kn_model *model, const kn_allocator *allocator) {
    const kn_model_data *data = &model->data;
    if (!data->weave.count) return true;
    const kn_stored_weave *w = data->weave.at;
    model->weave = (kn_weave_info){{w->threads[0], w->threads[1]},
                                   {w->crimp[0], w->crimp[1]},
                                   w->thickness,
                                   w->cover,
                                   w->detail,
                                   4 * data->segment_colors.count,
                                   data->control_points.count,
                                   data->control_points.at};
    kn_model_info *info = &model->info;
    kn_model_tessellate(model, w->detail, &info->vertex_count, &info->triangle_count, NULL, NULL);
    model->mesh_size = 4 * (3 * (uint64_t)info->triangle_count + info->vertex_count);
    uint32_t *triangles = model->mesh = kn_allocate(allocator, model->mesh_size);
    if (!triangles) return false;
    uint8_t *colors = (uint8_t *)(triangles + 3 * (size_t)info->triangle_count);
    kn_model_tessellate(model, w->detail, NULL, NULL, triangles, colors);
    info->weave = &model->weave;
    info->triangles = triangles;
    info->colors = colors;
    info->distinct_vertex_count = info->vertex_count;
    return true;
}

kn_status kn_model_read_patches(const kn_model *model, uint32_t *indices) {
    if (!model || !indices) return KN_ERROR_ARGUMENT;
    if (!model->info.weave) return KN_ERROR_UNSUPPORTED;
    for (uint32_t patch = 0, yarn = 0; patch < model->weave.patch_count; patch++) {
        yarn += patch / 4 == model->data.yarn_starts.at[yarn + 1];
        for (uint32_t i = 0; i < 16; i++)
            *indices++ =
                KN_RING * (3 * (patch / 4) + yarn + i / 4) + (3 * (patch % 4) + i % 4) % KN_RING;
    }
    return KN_OK;
}
