#include "geometry/asset/retouch.h"

#include "base/image.h"
#include "geometry/asset/companions.h"

#define DIELECTRIC 0.04 /* the share of light that glTF has any non-metal reflect head-on */

typedef struct retoucher {
    asset *a;
    const char *path;
    asset_material *material;
    arena scratch;
} retoucher;

/* False if there is none, or it cannot be read. Whoever uses the asset warns of that. */
static bool open_map(retoucher *r, kn_map map, image *opened) {
    uint32_t index = r->material->shading.maps[map].image;
    if (index == KN_NONE) return false;
    const asset_image *stored = &r->a->images.at[index];
    if (stored->embedded) return decode_image(&r->scratch, stored->embedded, stored->size, opened);
    const char *path = find_companion(&r->scratch, r->path, stored->name);
    bytes file;
    fault unused;
    return path && read_file(&r->scratch, path, LARGEST_ASSET_FILE, &file, &unused) &&
           decode_image(&r->scratch, file.at, file.size, opened);
}

static void replace_map(retoucher *r, kn_map map, const image *made) {
    bytes file = encode_png(r->a->memory, made);
    r->material->shading.maps[map].image = r->a->images.count;
    PUSH(r->a->memory, r->a->images, (asset_image){"", file.at, file.size});
}

static pixel *end_of(const image *i) {
    return i->pixels + (size_t)i->width * i->height;
}

static void scale_normals(retoucher *r) {
    double factor = r->material->normal_scale;
    image map;
    if (factor == 1 || !open_map(r, KN_MAP_NORMAL, &map)) return;
    for (pixel *p = map.pixels; p < end_of(&map); p++) {
        vec normal = add_scaled(all(-1), xyz(p->rgba[0], p->rgba[1], p->rgba[2]), 2 / 255.0);
        normal = normalize(times(normal, xyz(factor, factor, 1)));
        *p = to_pixel(add_scaled(all(0.5), normal, 0.5), 1);
    }
    replace_map(r, KN_MAP_NORMAL, &map);
}

static void weaken_occlusion(retoucher *r) {
    double strength = r->material->occlusion_strength;
    image map;
    if (strength == 1 || !open_map(r, KN_MAP_OCCLUSION, &map)) return;
    for (pixel *p = map.pixels; p < end_of(&map); p++)
        *p = to_pixel(all(1 + strength * (p->rgba[0] / 255.0 - 1)), 1);
    replace_map(r, KN_MAP_OCCLUSION, &map);
}

/* ---- Specular and gloss ---- */

static double brightness(vec color) {
    return sqrt(dot(times(color, color), xyz(0.299, 0.587, 0.114)));
}

/* A base colour c with a metal share m has diffuse = c (1 - m) (1 - DIELECTRIC) and specular =
 * DIELECTRIC + m (c - DIELECTRIC). Without c, the two give a quadratic in m. */
static double solve_metal(vec diffuse, vec specular, vec *color) {
    vec matt = scale(diffuse, (1 - largest_of(specular)) / (1 - DIELECTRIC));
    double b = brightness(matt) + brightness(specular) - 2 * DIELECTRIC,
           c = DIELECTRIC - brightness(specular);
    double metal =
        c >= 0 ? 0 : clamp((sqrt(b * b - 4 * DIELECTRIC * c) - b) / (2 * DIELECTRIC), 0, 1);
    /* Their sum is c, whatever m is. */
    *color = add(matt, most(sub(specular, all(DIELECTRIC * (1 - metal))), all(0)));
    *color = least(*color, all(1));
    return metal;
}

/* The pixel of `from` that lies at one of `to`. */
static pixel pixel_at(const image *from, const image *to, size_t index) {
    size_t x = index % to->width * from->width / to->width,
           y = index / to->width * from->height / to->height;
    return from->pixels[y * from->width + x];
}

static void convert_glossy_maps(retoucher *r, const image *gloss) {
    asset_material *m = r->material;
    image diffuse;
    if (!open_map(r, KN_MAP_COLOR, &diffuse)) {
        diffuse = (image){1, 1, NEW(&r->scratch, pixel, 1)};
        *diffuse.pixels = to_pixel(all(1), 1);
        m->shading.maps[KN_MAP_COLOR] = m->shading.maps[KN_MAP_METAL_ROUGH];
        m->uv_sources[KN_MAP_COLOR] = m->uv_sources[KN_MAP_METAL_ROUGH];
    }
    image color = diffuse.width > gloss->width ? diffuse : *gloss, metal_rough = color;
    size_t count = (size_t)color.width * color.height;
    color.pixels = NEW(&r->scratch, pixel, count);
    metal_rough.pixels = NEW(&r->scratch, pixel, count);
    double linear[256];
    for (int i = 0; i < 256; i++) linear[i] = to_linear(i / 255.0);
    for (size_t i = 0; i < count; i++) {
        pixel d = pixel_at(&diffuse, &color, i), s = pixel_at(gloss, &color, i);
        vec base, matt = vec_of(m->shading.color), specular = vec_of(m->specular);
        for (int k = 0; k < 3; k++) matt.at[k] *= linear[d.rgba[k]];
        for (int k = 0; k < 3; k++) specular.at[k] *= linear[s.rgba[k]];
        double metal = solve_metal(matt, specular, &base);
        color.pixels[i] =
            to_pixel(xyz(to_srgb(base.x), to_srgb(base.y), to_srgb(base.z)), d.rgba[3] / 255.0);
        metal_rough.pixels[i] =
            to_pixel(xyz(1, 1 - (double)m->glossiness * s.rgba[3] / 255, metal), 1);
    }
    replace_map(r, KN_MAP_COLOR, &color);
    replace_map(r, KN_MAP_METAL_ROUGH, &metal_rough);
    m->shading.metallic = m->shading.roughness = 1;
    for (int k = 0; k < 3; k++) m->shading.color[k] = 1;
}

static void convert_glossy(retoucher *r) {
    asset_material *m = r->material;
    image gloss;
    if (open_map(r, KN_MAP_METAL_ROUGH, &gloss)) {
        convert_glossy_maps(r, &gloss);
        return;
    }
    vec base;
    m->shading.metallic = (float)solve_metal(vec_of(m->shading.color), vec_of(m->specular), &base);
    m->shading.roughness = 1 - m->glossiness;
    for (int k = 0; k < 3; k++) m->shading.color[k] = (float)base.at[k];
}

void retouch_material(asset *a, const char *path, asset_material *material) {
    retoucher r = {a, path, material};
    scale_normals(&r);
    weaken_occlusion(&r);
    if (material->is_glossy) convert_glossy(&r);
    arena_free(&r.scratch);
}
