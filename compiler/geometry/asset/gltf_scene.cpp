/* glTF's nodes and skins. */
#include "geometry/asset/gltf_model.h"

#include <algorithm>
#include <cstring>

namespace {

void take_all(const std::vector<double> &from, double *to, size_t count) {
    if (from.size() == count) std::copy(from.begin(), from.end(), to);
}

struct scene_reader {
    const gltf_model &m;
    asset &out;
    std::vector<uint32_t> place_of; // by glTF's node: the asset's
    std::vector<int> source_of;     // the reverse
    std::map<int, const asset_primitive *> meshes;
    std::map<int, const asset_skin *> skins;

    numbers as_numbers(const std::vector<double> &values) const {
        float *rounded = NEW(out.memory, float, values.size());
        for (size_t i = 0; i < values.size(); i++) rounded[i] = static_cast<float>(values[i]);
        return {rounded, static_cast<uint32_t>(values.size()), 1};
    }

    void add_tree(int index, uint32_t parent, bool is_hidden, int depth) {
        const tinygltf::Node &from = item_of(m.nodes, index, "nodes");
        const std::string place = indexed("nodes", index);
        if (depth > DEEPEST_ASSET_NODE)
            throw std::runtime_error(place + " holds itself, or lies over " +
                                     std::to_string(DEEPEST_ASSET_NODE) + " nodes deep");
        if (out.nodes.count == MOST_ASSET_NODES)
            throw std::runtime_error("it has over " + std::to_string(MOST_ASSET_NODES) + " nodes");
        asset_node &to =
            *add_asset_node(&out, (from.name.empty() ? place : from.name).c_str(), parent);
        const tinygltf::Value &visible =
            member(extension(from.extensions, "KHR_node_visibility"), "visible");
        to.is_hidden = is_hidden || (visible.IsBool() && !visible.Get<bool>());
        take_all(from.translation, to.transform.translation, 3);
        take_all(from.rotation, to.transform.rotation, 4);
        take_all(from.scale, to.transform.scale, 3);
        if (from.matrix.size() == 16) to.transform.matrix = as_numbers(from.matrix).at;
        uint32_t own = out.nodes.count - 1;
        place_of[index] = std::min(place_of[index], own);
        source_of.push_back(index);
        for (int child : from.children) add_tree(child, own, false, depth + 1);
    }

    // What is not in the scene comes after it, hidden, since a skin may use it. With no scene, all
    // is shown.
    uint32_t add_trees() {
        if (!m.scenes.empty())
            for (int root : item_of(m.scenes, std::max(m.defaultScene, 0), "scenes").nodes)
                add_tree(root, NO_INDEX, false, 0);
        uint32_t in_scene = out.nodes.count;
        std::vector<bool> is_child(m.nodes.size());
        for (const tinygltf::Node &node : m.nodes)
            for (size_t child : node.children)
                if (child < is_child.size()) is_child[child] = true;
        for (size_t i = 0; i < m.nodes.size(); i++)
            if (!is_child[i] && place_of[i] == NO_INDEX)
                add_tree(static_cast<int>(i), NO_INDEX, in_scene > 0, 0);
        return in_scene ? in_scene : out.nodes.count;
    }

    const asset_skin *read_skin(int index) const {
        const tinygltf::Skin &from = item_of(m.skins, index, "skins");
        uint32_t *nodes = NEW(out.memory, uint32_t, from.joints.size());
        asset_skin *skin = NEW(out.memory, asset_skin, 1);
        *skin = {nodes, read_numbers(m, from.inverseBindMatrices, 16, 16), 0};
        for (int joint : from.joints)
            nodes[skin->joint_count++] = item_of(place_of, joint, "nodes");
        if (std::count(nodes, nodes + skin->joint_count, NO_INDEX))
            throw std::runtime_error("a joint of " + indexed("skins", index) + " holds itself");
        if (skin->inverse_binds.count && skin->inverse_binds.count < skin->joint_count)
            throw std::runtime_error(indexed("skins", index) +
                                     " has too few inverse bind matrices");
        return skin;
    }

    static void check_joints(const asset_part &part) {
        const asset_primitive &p = *part.primitive;
        for (size_t i = 0; part.skin && i < static_cast<size_t>(p.weights.count) * p.weights.width;
             i++)
            if (p.weights.at[i] > 0 &&
                !(p.joints.at[i] >= 0 &&
                  p.joints.at[i] < static_cast<float>(part.skin->joint_count)))
                throw std::runtime_error(std::string("the mesh '") + p.name +
                                         "' names a joint that its skin lacks");
    }

    void add_instances(const tinygltf::Value &attributes, asset_node &to) const {
        numbers t = read_numbers(m, index_in(member(attributes, "TRANSLATION")), 3, 3),
                r = read_numbers(m, index_in(member(attributes, "ROTATION")), 4, 4),
                s = read_numbers(m, index_in(member(attributes, "SCALE")), 3, 3);
        to.instance_count = std::max({t.count, r.count, s.count});
        asset_transform *instances = NEW(out.memory, asset_transform, to.instance_count);
        for (size_t i = 0; i < to.instance_count; i++) {
            instances[i] = no_transform();
            if (i < t.count) std::copy_n(t.at + 3 * i, 3, instances[i].translation);
            if (i < r.count) std::copy_n(r.at + 4 * i, 4, instances[i].rotation);
            if (i < s.count) std::copy_n(s.at + 3 * i, 3, instances[i].scale);
        }
        to.instances = instances;
    }

    void add_mesh(const tinygltf::Node &from, asset_node &to) {
        if (!meshes.count(from.mesh)) meshes[from.mesh] = read_primitives(m, from.mesh);
        if (from.skin >= 0 && !skins.count(from.skin)) skins[from.skin] = read_skin(from.skin);
        const tinygltf::Mesh &mesh = m.meshes[from.mesh];
        asset_part *parts = NEW(out.memory, asset_part, mesh.primitives.size());
        for (; to.part_count < mesh.primitives.size(); to.part_count++) {
            parts[to.part_count] = {meshes[from.mesh] + to.part_count,
                                    from.skin < 0 ? nullptr : skins[from.skin]};
            check_joints(parts[to.part_count]);
        }
        to.parts = parts;
        to.morph_weights = as_numbers(from.weights.empty() ? mesh.weights : from.weights);
        add_instances(member(extension(from.extensions, "EXT_mesh_gpu_instancing"), "attributes"),
                      to);
    }
};

void read_model(gltf_model &m, const char *json) {
    std::string problem, warning;
    if (!tinygltf::TinyGLTF().LoadASCIIFromString(&m, &problem, &warning, json,
                                                  static_cast<unsigned>(std::strlen(json)), "",
                                                  tinygltf::NO_REQUIRE)) {
        std::replace(problem.begin(), problem.end(), '\n', ' ');
        throw std::runtime_error("it is no sound glTF (" +
                                 problem.substr(0, problem.find_last_not_of(". ") + 1) + ")");
    }
    if (m.nodes.empty()) { // a library of meshes
        m.nodes.resize(m.meshes.size());
        for (size_t i = 0; i < m.nodes.size(); i++) m.nodes[i].mesh = static_cast<int>(i);
    }
    read_materials(m);
    scene_reader r = {m, *m.out, std::vector<uint32_t>(m.nodes.size(), NO_INDEX)};
    for (uint32_t i = 0, in_scene = r.add_trees(); i < in_scene; i++)
        if (m.nodes[r.source_of[i]].mesh >= 0)
            r.add_mesh(m.nodes[r.source_of[i]], m.out->nodes.at[i]);
    read_clips(m, r.place_of);
}

} // namespace

const char *read_gltf_scene(asset *a, const char *json, const gltf_buffer *buffers,
                            uint32_t buffer_count) {
    try {
        gltf_model m;
        m.out = a;
        m.data.assign(buffers, buffers + buffer_count);
        a->is_gltf = true;
        read_model(m, json);
        return nullptr;
    } catch (const std::exception &problem) {
        return arena_print(a->memory, "%s", problem.what());
    }
}
