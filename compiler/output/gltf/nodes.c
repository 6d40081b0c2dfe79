#include "output/gltf/nodes.h"

#include "base/quote.h"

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

void add_channel(document *d, const char *path, const float *times, uint32_t count,
                 uint32_t values) {
    uint32_t *input =
        table_slot(d->memory, &d->accessor_of_times, scramble((uintptr_t)times) + count);
    if (*input == NO_INDEX) *input = add_accessor(d, TIMES, times, count);
    fprintf(add_object(d, CURVES), "{\"input\":%u,\"output\":%u}", *input, values);
    fprintf(add_object(d, CHANNELS), "{\"sampler\":%u,\"target\":{\"node\":%u,\"path\":\"%s\"}}",
            last_index(d, CURVES), last_index(d, NODES), path);
}

static void put_keys(document *d, const char *path, gltf_data kind, const keys *k) {
    if (k->count == 0) return;
    fputc(',', d->lists[NODES].stream);
    put_numbers(d->lists[NODES].stream, path, k->values, kind == ROTATIONS ? 4 : 3);
    if (k->count > 1)
        add_channel(d, path, k->times, k->count, add_accessor(d, kind, k->values, k->count));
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
