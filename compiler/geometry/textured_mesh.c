#include "geometry/textured_mesh.h"

kn_shading plain_shading(const char *name) {
    kn_shading shading = {
        .color = {1, 1, 1, 1}, .roughness = 0.6f, .alpha_cutoff = 0.5f, .is_two_sided = true};
    snprintf(shading.name, sizeof shading.name, "%s", name);
    for (size_t i = 0; i < COUNT_OF(shading.maps); i++) shading.maps[i].image = KN_NONE;
    return shading;
}

void set_normal(vertex_attributes *d, vec normal) {
    normal = isfinite(square(normal)) ? normalize(normal) : all(0);
    for (int i = 0; i < 3; i++) d->normal[i] = (float)normal.at[i] + 0.0f; /* never -0 */
}

pixel lay_over(pixel top, tint beneath) {
    double own = top.rgba[3] / 255.0, cover = own + beneath.cover * (1 - own);
    vec color = add_scaled(scale(beneath.color, 1 - own),
                           xyz(top.rgba[0], top.rgba[1], top.rgba[2]), own / 255);
    return to_pixel(cover > 0 ? scale(color, 1 / cover) : all(0), cover);
}

void flip_triangle(triangle *t) {
    *t = (triangle){{t->corner[0], t->corner[2], t->corner[1]}};
}

static void swap_corners(face *f) {
    vertex_attributes second = f->corner[1];
    f->corner[1] = f->corner[2];
    f->corner[2] = second;
}

void flip_face(textured_mesh *textured, uint32_t index) {
    flip_triangle(&textured->mesh.triangles.at[index]);
    swap_corners(&textured->faces.at[index]);
}

void transform_mesh(mesh *m, const mat *linear, vec shift) {
    for (uint32_t i = 0; i < m->points.count; i++)
        m->points.at[i] = add(apply(linear, m->points.at[i]), shift);
    if (determinant(linear) < 0)
        for (uint32_t i = 0; i < m->triangles.count; i++) flip_triangle(&m->triangles.at[i]);
}

void transform_textured_mesh(textured_mesh *textured, const mat *linear, vec shift) {
    transform_mesh(&textured->mesh, linear, shift);
    mat for_normals = inverse_transposed(linear);
    for (uint32_t i = 0; i < textured->faces.count; i++) {
        face *f = &textured->faces.at[i];
        for (int k = 0; k < 3; k++)
            set_normal(&f->corner[k], apply(&for_normals, normal_of(&f->corner[k])));
        if (determinant(linear) < 0) swap_corners(f);
    }
}

void append_mesh(arena *memory, mesh *whole, const mesh *part) {
    uint32_t first = whole->points.count;
    for (uint32_t i = 0; i < part->points.count; i++)
        PUSH(memory, whole->points, part->points.at[i]);
    for (uint32_t i = 0; i < part->triangles.count; i++) {
        const uint32_t *corner = part->triangles.at[i].corner;
        PUSH(memory, whole->triangles,
             (triangle){{first + corner[0], first + corner[1], first + corner[2]}});
    }
}

/* A mesh that is used twice brings the same bytes twice. */
static uint32_t share_image(arena *memory, image_list *images, bytes file) {
    for (uint32_t i = 0; i < images->count; i++)
        if (images->at[i].at == file.at) return i;
    PUSH(memory, *images, file);
    return images->count - 1;
}

void append_textured_mesh(arena *memory, textured_mesh *whole, const textured_mesh *part) {
    append_mesh(memory, &whole->mesh, &part->mesh);
    uint32_t *shading_of =
        NEW(memory, uint32_t, part->shadings.count); /* plus 1, once it is used */
    for (uint32_t i = 0; i < part->faces.count; i++) {
        face f = part->faces.at[i];
        if (f.shading != NO_INDEX && !shading_of[f.shading]) {
            kn_shading shading = part->shadings.at[f.shading];
            for (kn_texture *map = shading.maps; map < shading.maps + COUNT_OF(shading.maps); map++)
                if (map->image != KN_NONE)
                    map->image = share_image(memory, &whole->images, part->images.at[map->image]);
            PUSH(memory, whole->shadings, shading);
            shading_of[f.shading] = whole->shadings.count;
        }
        if (f.shading != NO_INDEX) f.shading = shading_of[f.shading] - 1;
        PUSH(memory, whole->faces, f);
    }
    whole->has_uvs |= part->has_uvs;
    whole->has_paint |= part->has_paint;
}
