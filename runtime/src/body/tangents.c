/* Tangents for normal maps, from a mesh as it has been read. */
#include "body/body.h"

static kn_vec item_of(const void *items, size_t stride, size_t index) {
    kn_vec item;
    memcpy(&item, (const char *)items + index * stride, sizeof item);
    return item;
}

/* Each corner gets the way in which U rises, and as w the handedness, both times the area. */
static void add_triangle(const kn_model_info *info, const uint32_t *corners, const kn_output *mesh,
                         char *tangents, size_t stride) {
    kn_vec edges[2];
    float u[2], v[2];
    for (int k = 0; k < 2; k++) {
        size_t from = corners[0], to = corners[k + 1];
        edges[k] = kn_sub(item_of(mesh->positions, mesh->position_stride, to),
                          item_of(mesh->positions, mesh->position_stride, from));
        u[k] = info->uvs[2 * to] - info->uvs[2 * from];
        v[k] = info->uvs[2 * to + 1] - info->uvs[2 * from + 1];
    }
    float turn = u[0] * v[1] - u[1] * v[0], area = kn_length(kn_cross(edges[0], edges[1]));
    if (turn == 0) return;
    if (turn < 0) area = -area;
    kn_vec way = kn_unit(kn_add_scaled(kn_scale(edges[0], v[1]), edges[1], -v[0]), (kn_vec){0});
    kn_quad sum, more = kn_quad_of(way, -1); /* V runs down the image, and a map's green up it */
    for (int k = 0; k < 3; k++) {
        memcpy(&sum, tangents + corners[k] * stride, sizeof sum);
        sum = kn_add_quad(sum, &more, area);
        memcpy(tangents + corners[k] * stride, &sum, sizeof sum);
    }
}

kn_status kn_model_make_tangents(const kn_model *model, const kn_output *vertices, void *tangents,
                                 size_t stride) {
    kn_output mesh = kn_default_output(NULL);
    if (!model || !tangents ||
        !kn_read_sized(&mesh, sizeof mesh, vertices, KN_SIZE_THROUGH(kn_output, detail)) ||
        !mesh.positions || !mesh.normals || !kn_settle_stride(&stride, sizeof(kn_quad)) ||
        !kn_settle_stride(&mesh.position_stride, sizeof(kn_vec)) ||
        !kn_settle_stride(&mesh.normal_stride, sizeof(kn_vec)))
        return KN_ERROR_ARGUMENT;
    const kn_model_info *info = &model->info;
    if (!info->uvs) return KN_ERROR_UNSUPPORTED;
    if (mesh.capacity && mesh.capacity < info->vertex_count) return KN_ERROR_NO_ROOM;
    kn_traps traps = kn_mask_traps();
    char *out = tangents;
    for (size_t i = 0; i < info->vertex_count; i++) memset(out + i * stride, 0, sizeof(kn_quad));
    for (size_t i = 0; i < info->triangle_count; i++)
        add_triangle(info, info->triangles + 3 * i, &mesh, out, stride);
    for (size_t i = 0; i < info->vertex_count; i++, out += stride) {
        kn_quad sum;
        memcpy(&sum, out, sizeof sum);
        kn_vec normal = item_of(mesh.normals, mesh.normal_stride, i);
        sum = kn_quad_of(kn_unit(kn_across(kn_xyz(sum), normal), kn_perpendicular(normal)),
                         sum.w < 0 ? -1 : 1);
        memcpy(out, &sum, sizeof sum);
    }
    return kn_unmask_traps(traps, KN_OK);
}
