/* C++: what the parts of the glTF reader share. They throw what is wrong with a file. */
#ifndef GEOMETRY_ASSET_GLTF_MODEL_H
#define GEOMETRY_ASSET_GLTF_MODEL_H

#include "knead.h"

extern "C" {
#include "geometry/asset/gltf_scene.h"
}

#include <stdexcept>
#include <tiny_gltf.h>

struct gltf_model : tinygltf::Model {
    struct asset *out;
    std::vector<gltf_buffer> data; // by buffer
};

/* As in "nodes[3]". */
inline std::string indexed(const char *list, long index) {
    return std::string(list) + "[" + std::to_string(index) + "]";
}

template <typename Item>
const Item &item_of(const std::vector<Item> &items, int index, const char *list) {
    if (index < 0 || static_cast<size_t>(index) >= items.size())
        throw std::runtime_error("it names " + indexed(list, index) + ", but has " +
                                 std::to_string(items.size()));
    return items[index];
}

/* A value that is null if there is no such member or extension. */
const tinygltf::Value &member(const tinygltf::Value &object, const char *key);
const tinygltf::Value &extension(const tinygltf::ExtensionMap &extensions, const char *name);

/* Leaves as they are the numbers that `value`, a number or a list, lacks. */
void take_numbers(const tinygltf::Value &value, float *to, size_t count);
int index_in(const tinygltf::Value &value, int otherwise = -1);

/* Of any type and layout, and of a width within those given. An index below 0 gives none. */
numbers read_numbers(const gltf_model &m, int accessor, uint32_t least_width, uint32_t most_width);
std::vector<uint32_t> read_indices(const gltf_model &m, int accessor);

const asset_primitive *read_primitives(const gltf_model &m, int index);
void read_materials(const gltf_model &m);

/* `place_of` has the asset's node for each of glTF's. */
void read_clips(const gltf_model &m, const std::vector<uint32_t> &place_of);

#endif
