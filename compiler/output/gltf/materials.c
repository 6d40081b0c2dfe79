#include "output/gltf/materials.h"

#include "base/quote.h"

static FILE *open_material(document *d, const char *name, const float color[4], double metallic,
                           double roughness) {
    FILE *out = add_object(d, MATERIALS);
    fputs("{\"name\":", out);
    quote_json(out, name);
    fprintf(out, ",\"pbrMetallicRoughness\":{\"metallicFactor\":%g,\"roughnessFactor\":%g,",
            clamp(metallic, 0, 1), clamp(roughness, 0, 1));
    put_numbers(out, "baseColorFactor", color, 4);
    return out;
}

uint32_t add_plain_material(document *d, const char *name, const uint8_t *rgb) {
    float color[4] = {1, 1, 1, 1};
    for (int i = 0; i < 3 && rgb; i++) color[i] = (float)to_linear(rgb[i] / 255.0);
    fputs("},\"doubleSided\":true}", open_material(d, name, color, 0, 0.5));
    return last_index(d, MATERIALS);
}

static void put_texture(document *d, FILE *out, const char *key, kn_texture map,
                        uint32_t first_image) {
    static const int wraps[] = {
        [KN_WRAP_REPEAT] = 10497, [KN_WRAP_CLAMP] = 33071, [KN_WRAP_MIRROR] = 33648};
    if (map.image == KN_NONE) return;
    fprintf(add_object(d, SAMPLERS), "{\"wrapS\":%d,\"wrapT\":%d}", wraps[map.wrap[0]],
            wraps[map.wrap[1]]);
    fprintf(add_object(d, TEXTURES), "{\"sampler\":%u,\"source\":%u}", last_index(d, SAMPLERS),
            first_image + map.image);
    fprintf(out, ",\"%s\":{\"index\":%u}", key, last_index(d, TEXTURES));
}

static void add_shading(document *d, const kn_shading *s, uint32_t first_image, bool is_sheet) {
    static const char *const alphas[] = {"OPAQUE", "MASK", "BLEND"};
    FILE *out = open_material(d, s->name, s->color, s->metallic, s->roughness);
    put_texture(d, out, "baseColorTexture", s->maps[KN_MAP_COLOR], first_image);
    put_texture(d, out, "metallicRoughnessTexture", s->maps[KN_MAP_METAL_ROUGH], first_image);
    fputc('}', out);
    put_texture(d, out, "normalTexture", s->maps[KN_MAP_NORMAL], first_image);
    put_texture(d, out, "occlusionTexture", s->maps[KN_MAP_OCCLUSION], first_image);
    put_texture(d, out, "emissiveTexture", s->maps[KN_MAP_EMISSION], first_image);
    if (s->alpha == KN_ALPHA_MASK)
        fprintf(out, ",\"alphaCutoff\":%g", clamp(s->alpha_cutoff, 0, 1));
    fprintf(out, ",\"alphaMode\":\"%s\",\"doubleSided\":%s,", alphas[s->alpha],
            s->is_two_sided || is_sheet ? "true" : "false");
    put_numbers(out, "emissiveFactor", s->emission, 3);
    fputc('}', out);
}

uint32_t add_shadings(document *d, const kn_model *model) {
    const kn_model_info *info = kn_model_describe(model);
    uint32_t first = d->lists[MATERIALS].count, first_image = d->lists[IMAGES].count;
    for (uint32_t i = 0; i < info->image_count; i++) {
        size_t size;
        const void *file = kn_model_image(model, i, &size);
        embed_image(d, file, size);
    }
    for (uint32_t i = 0; i < info->shading_count; i++)
        add_shading(d, kn_model_shading(model, i), first_image,
                    info->material == KN_MATERIAL_CLOTH);
    return first;
}
