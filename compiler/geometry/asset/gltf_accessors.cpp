/* glTF's accessors, and the loose values of its extensions. */
#include "geometry/asset/gltf_model.h"

#include <algorithm>
#include <cstring>
#include <limits>

using tinygltf::Value;

const Value &member(const Value &object, const char *key) {
    static const Value nothing;
    return object.Has(key) ? object.Get(key) : nothing;
}

const Value &extension(const tinygltf::ExtensionMap &extensions, const char *name) {
    auto found = extensions.find(name);
    return found == extensions.end() ? member(Value(), "") : found->second;
}

void take_numbers(const Value &value, float *to, size_t count) {
    const double largest = std::numeric_limits<float>::max();
    if (value.IsNumber())
        *to = static_cast<float>(std::max(std::min(value.GetNumberAsDouble(), largest), -largest));
    for (size_t i = 0; i < count && i < value.ArrayLen(); i++)
        take_numbers(value.Get(static_cast<int>(i)), to + i, 0);
}

int index_in(const Value &value, int otherwise) {
    return value.IsInt() ? value.Get<int>() : otherwise;
}

namespace {

// An accessor with no view takes no room in a file, so its count needs a limit of its own.
const size_t MOST_NUMBERS = 1 << 28;

struct layout {
    int component;
    size_t width, count;
    bool is_normalized;
};

template <typename Stored> double load(const char *at, bool is_normalized) {
    Stored value;
    std::memcpy(&value, at, sizeof value);
    return is_normalized
               ? std::max(static_cast<double>(value) / std::numeric_limits<Stored>::max(), -1.0)
               : value;
}

double load_component(const char *at, const layout &l) {
    switch (l.component) {
    case TINYGLTF_COMPONENT_TYPE_BYTE: return load<int8_t>(at, l.is_normalized);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE: return load<uint8_t>(at, l.is_normalized);
    case TINYGLTF_COMPONENT_TYPE_SHORT: return load<int16_t>(at, l.is_normalized);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT: return load<uint16_t>(at, l.is_normalized);
    case TINYGLTF_COMPONENT_TYPE_INT: return load<int32_t>(at, l.is_normalized);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT: return load<uint32_t>(at, l.is_normalized);
    case TINYGLTF_COMPONENT_TYPE_FLOAT: return load<float>(at, false);
    default: return load<double>(at, false);
    }
}

std::vector<double> read_view(const gltf_model &m, int index, size_t offset, const layout &l,
                              const std::string &name) {
    const tinygltf::BufferView &view = item_of(m.bufferViews, index, "bufferViews");
    const gltf_buffer &buffer = item_of(m.data, view.buffer, "buffers");
    int component_size = tinygltf::GetComponentSizeInBytes(l.component);
    if (component_size < 0) throw std::runtime_error(name + " has an unknown componentType");
    size_t size = l.width * component_size, stride = view.byteStride ? view.byteStride : size;
    size_t room = view.byteOffset < buffer.size
                      ? std::min(view.byteLength, buffer.size - view.byteOffset)
                      : 0;
    if (l.count > 0 && (offset > room || (l.count - 1) * stride + size > room - offset))
        throw std::runtime_error(name + " runs past the end of its data, which may be cut short");
    std::vector<double> values(l.count * l.width);
    for (size_t i = 0; i < l.count; i++)
        for (size_t k = 0; k < l.width; k++)
            values[i * l.width + k] = load_component(
                buffer.at + view.byteOffset + offset + i * stride + k * component_size, l);
    return values;
}

void apply_sparse(const gltf_model &m, const tinygltf::Accessor &a, layout l,
                  const std::string &name, std::vector<double> &values) {
    l.count = static_cast<size_t>(a.sparse.count);
    if (l.count > a.count) throw std::runtime_error(name + " has too many sparse values");
    auto rows = read_view(m, a.sparse.indices.bufferView, a.sparse.indices.byteOffset,
                          {a.sparse.indices.componentType, 1, l.count, false}, name);
    auto changed = read_view(m, a.sparse.values.bufferView, a.sparse.values.byteOffset, l, name);
    for (size_t i = 0; i < l.count; i++) {
        if (!(rows[i] >= 0 && rows[i] < static_cast<double>(a.count)))
            throw std::runtime_error(name + " has a sparse index past its count");
        std::copy_n(&changed[i * l.width], l.width,
                    &values[static_cast<size_t>(rows[i]) * l.width]);
    }
}

std::vector<double> read_accessor(const gltf_model &m, int index, size_t least_width,
                                  size_t most_width) {
    const tinygltf::Accessor &a = item_of(m.accessors, index, "accessors");
    const std::string name = indexed("accessors", index);
    layout l = {a.componentType, static_cast<size_t>(tinygltf::GetNumComponentsInType(a.type)),
                a.count, a.normalized};
    if (l.width < least_width || l.width > most_width)
        throw std::runtime_error(name + " has the wrong type for its use");
    if (l.count > MOST_NUMBERS / l.width) throw std::runtime_error(name + " has too many values");
    auto values = a.bufferView < 0 ? std::vector<double>(l.count * l.width)
                                   : read_view(m, a.bufferView, a.byteOffset, l, name);
    if (a.sparse.isSparse) apply_sparse(m, a, l, name, values);
    return values;
}

} // namespace

numbers read_numbers(const gltf_model &m, int accessor, uint32_t least_width, uint32_t most_width) {
    if (accessor < 0) return {};
    auto values = read_accessor(m, accessor, least_width, most_width);
    float *rounded = NEW(m.out->memory, float, values.size());
    for (size_t i = 0; i < values.size(); i++) rounded[i] = static_cast<float>(values[i]);
    const tinygltf::Accessor &a = m.accessors[accessor];
    return {rounded, static_cast<uint32_t>(a.count),
            static_cast<uint32_t>(tinygltf::GetNumComponentsInType(a.type))};
}

std::vector<uint32_t> read_indices(const gltf_model &m, int accessor) {
    std::vector<uint32_t> indices;
    for (double value : read_accessor(m, accessor, 1, 1))
        indices.push_back(value >= 0 && value < NO_INDEX ? static_cast<uint32_t>(value) : NO_INDEX);
    return indices;
}
