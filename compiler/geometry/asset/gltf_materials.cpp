/* glTF's materials. */
#include "geometry/asset/gltf_model.h"

#include <algorithm>
#include <cmath>

using tinygltf::Value;

namespace {

float share(double value) {
    return static_cast<float>(std::max(std::min(value, 1.0), 0.0));
}

void take_shares(const std::vector<double> &from, float *to, size_t count) {
    for (size_t i = 0; i < count && i < from.size(); i++) to[i] = share(from[i]);
}

void take_shares(const Value &from, float *to, size_t count) {
    std::fill_n(to, count, 1);
    take_numbers(from, to, count);
    std::transform(to, to + count, to, share);
}

uint16_t wrap_of(int mode) {
    return mode == TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE     ? KN_WRAP_CLAMP
           : mode == TINYGLTF_TEXTURE_WRAP_MIRRORED_REPEAT ? KN_WRAP_MIRROR
                                                           : KN_WRAP_REPEAT;
}

// A texture's own image is a PNG or a JPEG. Its extensions offer the same in other formats.
uint32_t image_of(const gltf_model &m, const tinygltf::Texture &texture) {
    int source = texture.source;
    if (source < 0)
        source = index_in(member(extension(texture.extensions, "EXT_texture_webp"), "source"));
    if (source >= 0 && static_cast<uint32_t>(source) < m.out->images.count) return source;
    std::string format = texture.extensions.empty() ? "" : texture.extensions.begin()->first;
    if (format == "KHR_texture_basisu") format = "KTX2 (" + format + ")";
    if (format.empty()) add_asset_warning(m.out, "left out a texture that has no image");
    else
        add_asset_warning(m.out, "left out its textures in %s; export them as PNG, JPEG or WebP",
                          format.c_str());
    return KN_NONE;
}

uv_source source_of(int set, const Value &transform) {
    float offset[2] = {0, 0}, scale[2] = {1, 1}, rotation = 0;
    take_numbers(member(transform, "offset"), offset, 2);
    take_numbers(member(transform, "scale"), scale, 2);
    take_numbers(member(transform, "rotation"), &rotation, 1);
    float c = std::cos(rotation), s = std::sin(rotation);
    return {static_cast<uint32_t>(index_in(member(transform, "texCoord"), set)),
            {{c * scale[0], s * scale[1], offset[0]}, {-s * scale[0], c * scale[1], offset[1]}}};
}

void read_map(const gltf_model &m, int index, int set, const Value &transform, asset_material &to,
              kn_map map) {
    to.shading.maps[map] = {KN_NONE, {KN_WRAP_REPEAT, KN_WRAP_REPEAT}};
    if (index < 0) return;
    const tinygltf::Texture &texture = item_of(m.textures, index, "textures");
    to.shading.maps[map].image = image_of(m, texture);
    to.uv_sources[map] = source_of(set, transform);
    if (texture.sampler < 0) return;
    const tinygltf::Sampler &sampler = item_of(m.samplers, texture.sampler, "samplers");
    to.shading.maps[map].wrap[0] = wrap_of(sampler.wrapS);
    to.shading.maps[map].wrap[1] = wrap_of(sampler.wrapT);
    if (sampler.magFilter == TINYGLTF_TEXTURE_FILTER_NEAREST)
        add_asset_warning(
            m.out, "a texture asks for sharp pixels (magFilter NEAREST), and is drawn smoothly");
}

template <typename Info>
void read_map(const gltf_model &m, const Info &info, asset_material &to, kn_map map) {
    read_map(m, info.index, info.texCoord, extension(info.extensions, "KHR_texture_transform"), to,
             map);
}

void read_map(const gltf_model &m, const Value &info, asset_material &to, kn_map map) {
    read_map(m, index_in(member(info, "index")), index_in(member(info, "texCoord"), 0),
             member(member(info, "extensions"), "KHR_texture_transform"), to, map);
}

void read_metal_rough(const gltf_model &m, const tinygltf::PbrMetallicRoughness &from,
                      asset_material &to) {
    take_shares(from.baseColorFactor, to.shading.color, 4);
    to.shading.metallic = share(from.metallicFactor);
    to.shading.roughness = share(from.roughnessFactor);
    read_map(m, from.baseColorTexture, to, KN_MAP_COLOR);
    read_map(m, from.metallicRoughnessTexture, to, KN_MAP_METAL_ROUGH);
}

void read_specular_gloss(const gltf_model &m, const Value &from, asset_material &to) {
    to.is_glossy = true;
    take_shares(member(from, "diffuseFactor"), to.shading.color, 4);
    take_shares(member(from, "specularFactor"), to.specular, 3);
    take_shares(member(from, "glossinessFactor"), &to.glossiness, 1);
    read_map(m, member(from, "diffuseTexture"), to, KN_MAP_COLOR);
    read_map(m, member(from, "specularGlossinessTexture"), to, KN_MAP_METAL_ROUGH);
}

void read_emission(const gltf_model &m, const tinygltf::Material &from, asset_material &to) {
    float strength = 1;
    take_numbers(
        member(extension(from.extensions, "KHR_materials_emissive_strength"), "emissiveStrength"),
        &strength, 1);
    take_shares(from.emissiveFactor, to.shading.emission, 3);
    for (float &channel : to.shading.emission) {
        if (channel * strength > 1)
            add_asset_warning(
                m.out, "emission brighter than white (KHR_materials_emissive_strength) is dimmed");
        channel = share(channel * strength);
    }
    read_map(m, from.emissiveTexture, to, KN_MAP_EMISSION);
}

} // namespace

void read_materials(const gltf_model &m) {
    for (const tinygltf::Material &from : m.materials) {
        asset_material &to = *add_asset_material(m.out, from.name.c_str());
        const Value &glossy = extension(from.extensions, "KHR_materials_pbrSpecularGlossiness");
        if (glossy.IsObject()) read_specular_gloss(m, glossy, to);
        else read_metal_rough(m, from.pbrMetallicRoughness, to);
        read_emission(m, from, to);
        read_map(m, from.normalTexture, to, KN_MAP_NORMAL);
        read_map(m, from.occlusionTexture, to, KN_MAP_OCCLUSION);
        to.normal_scale = static_cast<float>(from.normalTexture.scale);
        to.occlusion_strength = share(from.occlusionTexture.strength);
        to.shading.alpha = from.alphaMode == "MASK"    ? KN_ALPHA_MASK
                           : from.alphaMode == "BLEND" ? KN_ALPHA_BLEND
                                                       : KN_ALPHA_OPAQUE;
        to.shading.alpha_cutoff = share(from.alphaCutoff);
        to.shading.is_two_sided = from.doubleSided;
    }
}
