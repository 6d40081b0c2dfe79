/* glTF's meshes. */
#include "geometry/asset/gltf_model.h"

#include <algorithm>
#include <numeric>

namespace {

typedef std::map<std::string, int> attribute_map;

struct primitive_reader {
    const gltf_model &m;
    const tinygltf::Primitive &from;
    const std::string place; // for errors
    asset_primitive &to;

    numbers attribute(const attribute_map &all, const std::string &name, uint32_t least_width,
                      uint32_t most_width) const {
        auto found = all.find(name);
        if (found == all.end()) return {};
        numbers values = read_numbers(m, found->second, least_width, most_width);
        if (values.count < to.positions.count)
            throw std::runtime_error(place + " has too few values of " + name);
        if (to.positions.count) values.count = to.positions.count;
        return values;
    }

    // JOINTS_0, JOINTS_1 and so on, side by side.
    numbers all_sets(const std::string &prefix, uint32_t set_count) const {
        size_t width = 4 * static_cast<size_t>(set_count);
        float *rows = NEW(m.out->memory, float, width *to.positions.count);
        for (size_t set = 0; set < set_count; set++) {
            numbers four = attribute(from.attributes, prefix + std::to_string(set), 4, 4);
            for (size_t i = 0; i < four.count; i++)
                std::copy_n(four.at + 4 * i, 4, rows + i * width + 4 * set);
        }
        return {rows, to.positions.count, static_cast<uint32_t>(width)};
    }

    void read_vertices() {
        to.positions = attribute(from.attributes, "POSITION", 3, 4);
        if (!to.positions.count) return;
        to.normals = attribute(from.attributes, "NORMAL", 3, 4);
        to.colors = attribute(from.attributes, "COLOR_0", 3, 4);
        for (int set = 0; set < MOST_UV_SETS; set++)
            to.uvs[set] = attribute(from.attributes, "TEXCOORD_" + std::to_string(set), 2, 4);
        uint32_t sets = 0;
        while (from.attributes.count("WEIGHTS_" + std::to_string(sets))) sets++;
        to.joints = all_sets("JOINTS_", sets);
        to.weights = all_sets("WEIGHTS_", sets);
    }

    void read_targets(const tinygltf::Value &names) {
        auto *targets = NEW(m.out->memory, asset_target, from.targets.size());
        for (const attribute_map &target : from.targets) {
            const tinygltf::Value &name =
                names.IsArray() ? names.Get(static_cast<int>(to.target_count)) : names;
            targets[to.target_count++] = {
                arena_print(m.out->memory, "%s", name.Get<std::string>().c_str()),
                attribute(target, "POSITION", 3, 4), attribute(target, "NORMAL", 3, 4)};
        }
        to.targets = targets;
    }

    void read_faces() {
        std::vector<uint32_t> v(to.positions.count);
        std::iota(v.begin(), v.end(), 0);
        if (from.indices >= 0) v = read_indices(m, from.indices);
        for (uint32_t vertex : v)
            if (vertex >= to.positions.count)
                throw std::runtime_error(place + " names vertex " + std::to_string(vertex) +
                                         ", but has " + std::to_string(to.positions.count));
        size_t count =
            from.mode == TINYGLTF_MODE_TRIANGLES ? v.size() / 3 : std::max<size_t>(v.size(), 2) - 2;
        uint32_t *corners = NEW(m.out->memory, uint32_t, 3 * count);
        for (size_t i = 0; i < count; i++) {
            uint32_t *t = corners + 3 * i;
            std::copy_n(&v[from.mode == TINYGLTF_MODE_TRIANGLES ? 3 * i : i], 3, t);
            if (from.mode == TINYGLTF_MODE_TRIANGLE_FAN) t[0] = v[0];
            if (from.mode == TINYGLTF_MODE_TRIANGLE_STRIP && i % 2) std::swap(t[0], t[1]);
        }
        to.corners = corners;
        to.face_count = static_cast<uint32_t>(count);
    }
};

} // namespace

// A scene's `part` can name a mesh, or one primitive of several as "mesh-0".
const asset_primitive *read_primitives(const gltf_model &m, int index) {
    const tinygltf::Mesh &mesh = item_of(m.meshes, index, "meshes");
    const std::string place = indexed("meshes", index),
                      &name = mesh.name.empty() ? place : mesh.name;
    auto *primitives = NEW(m.out->memory, asset_primitive, mesh.primitives.size());
    for (size_t i = 0; i < mesh.primitives.size(); i++) {
        const tinygltf::Primitive &from = mesh.primitives[i];
        asset_primitive &to = primitives[i];
        to.mesh_name = arena_print(m.out->memory, "%s", name.c_str());
        to.name = mesh.primitives.size() == 1
                      ? to.mesh_name
                      : arena_print(m.out->memory, "%s-%zu", name.c_str(), i);
        to.material = from.material < 0 ? NO_INDEX : from.material;
        if (from.material >= 0) item_of(m.materials, from.material, "materials");
        if (from.mode < TINYGLTF_MODE_TRIANGLES || from.mode > TINYGLTF_MODE_TRIANGLE_FAN) {
            add_asset_warning(m.out, "left out its points and lines, which have no surface");
            continue;
        }
        primitive_reader r = {m, from, place + indexed(".primitives", static_cast<long>(i)), to};
        r.read_vertices();
        if (!to.positions.count) continue;
        r.read_targets(member(mesh.extras, "targetNames"));
        r.read_faces();
    }
    return primitives;
}
