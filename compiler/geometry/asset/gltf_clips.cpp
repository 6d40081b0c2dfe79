/* glTF's animations. */
#include "geometry/asset/gltf_model.h"

#include <algorithm>
#include <cmath>

namespace {

const std::map<std::string, key_path> PATHS = {{"translation", PATH_TRANSLATION},
                                               {"rotation", PATH_ROTATION},
                                               {"scale", PATH_SCALE},
                                               {"weights", PATH_WEIGHTS}};

asset_channel read_sampler(const gltf_model &m, const tinygltf::AnimationSampler &from,
                           key_path path, const std::string &place) {
    uint32_t width = path == PATH_WEIGHTS ? 1 : path == PATH_ROTATION ? 4 : 3;
    asset_channel to = {0, path,
                        from.interpolation == "STEP"          ? KEYS_STEP
                        : from.interpolation == "CUBICSPLINE" ? KEYS_CUBIC
                                                              : KEYS_LINEAR,
                        read_numbers(m, from.input, 1, 1),
                        read_numbers(m, from.output, width, width)};
    uint32_t rows = to.times.count * (to.interpolation == KEYS_CUBIC ? 3 : 1);
    if (rows == 0 || to.values.count < rows)
        throw std::runtime_error(place + " has a sampler with too few values");
    for (uint32_t i = 0; i < to.times.count; i++)
        if (!std::isfinite(to.times.at[i]) || (i > 0 && to.times.at[i] < to.times.at[i - 1]))
            throw std::runtime_error(place + " has times that do not rise");
    if (path == PATH_WEIGHTS) to.values.width = to.values.count / rows;
    to.values.count = rows;
    return to;
}

} // namespace

void read_clips(const gltf_model &m, const std::vector<uint32_t> &place_of) {
    asset &out = *m.out;
    out.clips.at = NEW(out.memory, asset_clip, m.animations.size());
    size_t total = 0;
    for (const tinygltf::Animation &from : m.animations) {
        const std::string place = indexed("animations", out.clips.count);
        asset_clip &to = out.clips.at[out.clips.count++];
        to.name = arena_print(out.memory, "%s", (from.name.empty() ? place : from.name).c_str());
        if (!out.wants_clips) continue;
        to.channels.at = NEW(out.memory, asset_channel, from.channels.size());
        for (const tinygltf::AnimationChannel &channel : from.channels) {
            auto path = PATHS.find(channel.target_path);
            if (path == PATHS.end() || channel.target_node < 0) continue;
            asset_channel read = read_sampler(
                m, item_of(from.samplers, channel.sampler, "samplers"), path->second, place);
            read.node = item_of(place_of, channel.target_node, "nodes");
            to.duration = std::max<double>(to.duration, read.times.at[read.times.count - 1]);
            if (read.node != NO_INDEX) to.channels.at[to.channels.count++] = read;
            total += static_cast<size_t>(read.values.count) * read.values.width;
            if (total > MOST_CLIP_NUMBERS)
                throw std::runtime_error("its clips take over " +
                                         std::to_string(MOST_CLIP_NUMBERS) + " numbers");
        }
    }
}
