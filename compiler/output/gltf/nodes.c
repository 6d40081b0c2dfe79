#include "output/gltf/nodes.h"

#include "base/quote.h"

#include <string.h>

#define ROUNDING 2e-6 /* of a key's greatest number: what a float loses on its way here */

node_motion new_rigid_motion(arena *memory, const float *times, uint32_t count) {
    return (node_motion){{count, NEW(memory, float, 3 * (size_t)count), times},
                         {count, NEW(memory, float, 4 * (size_t)count), times}};
}

void set_rigid_key(node_motion *motion, uint32_t key, vec translation, quat rotation) {
    float *place = motion->translations.values + 3 * (size_t)key,
          *turn = motion->rotations.values + 4 * (size_t)key;
    const float *last = key ? turn - 4 : turn;
    double agreement = dot(rotation.axis, xyz(last[0], last[1], last[2])) + rotation.w * last[3],
           sign = agreement < 0 ? -1 : 1;
    for (int k = 0; k < 3; k++) {
        place[k] = (float)translation.at[k];
        turn[k] = (float)(sign * rotation.axis.at[k]);
    }
    turn[3] = (float)(sign * rotation.w);
}

void drop_idle_keys(keys *k, uint32_t width) {
    double size = 0, change = 0;
    for (size_t i = 0; i < (size_t)k->count * width; i++) {
        size = greater(fabsf(k->values[i]), size);
        change = greater(fabsf(k->values[i] - k->values[i % width]), change);
    }
    if (k->count && change <= ROUNDING * size) k->count = 1;
}

void close_keys(arena *memory, keys *k, uint32_t width, const float *times, bool may_travel) {
    if (k->count < 2) return;
    size_t last = k->count - 1;
    float *values = NEW(memory, float, (last + 2) * width), *end = values + (last + 1) * width;
    memcpy(values, k->values, (last + 1) * width * sizeof *values);
    memcpy(end, values, width * sizeof *values);
    *k = (keys){k->count + 1, values, times};
    if (!may_travel) return;
    vec latest = vec_of(end - 3), stride = sub(latest, vec_of(end - 6)),
        ahead = add_scaled(latest, stride,
                           (times[last + 1] - times[last]) / (times[last] - times[last - 1]));
    double usual = greater(length(stride), distance(vec_of(values), vec_of(values + 3)));
    for (int i = 0; i < 3 && distance(ahead, vec_of(values)) > 2 * usual; i++)
        end[i] = (float)ahead.at[i];
}

void close_motion(arena *memory, node_motion *motion, const float *times) {
    close_keys(memory, &motion->translations, 3, times, true);
    close_keys(memory, &motion->rotations, 4, times, false);
    close_keys(memory, &motion->scales, 3, times, false);
}

void add_channel(document *d, const char *path, const keys *k, uint32_t values) {
    uint32_t *input =
        table_slot(d->memory, &d->accessor_of_times, scramble((uintptr_t)k->times) + k->count);
    if (*input == NO_INDEX) *input = add_accessor(d, TIMES, k->times, k->count);
    fprintf(add_object(d, CURVES), "{\"input\":%u,\"output\":%u%s}", *input, values,
            k->are_held ? ",\"interpolation\":\"STEP\"" : "");
    fprintf(add_object(d, CHANNELS), "{\"sampler\":%u,\"target\":{\"node\":%u,\"path\":\"%s\"}}",
            last_index(d, CURVES), last_index(d, NODES), path);
}

static void put_keys(document *d, const char *path, gltf_data kind, const keys *k) {
    if (k->count == 0) return;
    fputc(',', d->lists[NODES].stream);
    put_numbers(d->lists[NODES].stream, path, k->values, kind == ROTATIONS ? 4 : 3);
    if (k->count > 1) add_channel(d, path, k, add_accessor(d, kind, k->values, k->count));
}

FILE *open_node(document *d, const char *name, bool is_root, const node_motion *motion) {
    FILE *out = add_object(d, NODES);
    if (is_root) PUSH(d->memory, d->roots, last_index(d, NODES));
    fputs("{\"name\":", out);
    quote_json(out, name);
    put_keys(d, "translation", VECTORS, &motion->translations);
    put_keys(d, "rotation", ROTATIONS, &motion->rotations);
    put_keys(d, "scale", VECTORS, &motion->scales);
    return out;
}
