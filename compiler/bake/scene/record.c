#include "bake/scene/record.h"

#include "base/progress.h"
#include "base/rigid.h"
#include "base/world_size.h"

#include "blob/blob.h"

#define MOST_SAMPLES 1e6 /* steps, times the bodies that hold their paths */

static void record_body(arena *memory, const kn_world *world, uint32_t index, recording *r) {
    arena scratch = {0};
    kn_body_id id = kn_world_scene_body(world, index);
    const kn_model *baked = kn_body_model(world, id);
    uint32_t count = baked->info.node_count;
    float *read = NEW(&scratch, float, 3 * (size_t)count);
    kn_output output = kn_default_output(read);
    kn_body_read_motion(world, id, output.origin, NULL);
    kn_body_read_nodes(world, id, &output);
    mat moment = diagonal(all(0));
    for (size_t node = 0; node < count; node++) {
        uint32_t slot = baked->data.slots.at[node], lane = slot % KN_BLOCK;
        const kn_lanes *rest = baked->data.nodes.at[slot / KN_BLOCK].rest;
        add_outer(&moment, xyz(read[3 * node], read[3 * node + 1], read[3 * node + 2]),
                  scale(xyz(rest[0][lane], rest[1][lane], rest[2][lane]),
                        kn_model_mass_share(baked, slot)));
    }
    quat rotation = nearest_rotation(
        &moment, r->rotations.count ? r->rotations.at[r->rotations.count - 1] : (quat){.w = 1});
    PUSH(memory, r->centers, xyz(output.origin[0], output.origin[1], output.origin[2]));
    PUSH(memory, r->rotations, rotation);
    arena_free(&scratch);
}

recording *record_paths(arena *memory, bytes blob, const value *scene, fault *error) {
    const value *bodies = field(scene, "bodies");
    index_list held = {0};
    for (uint32_t i = 0; i < bodies->count; i++)
        if (holds_path(bodies->items[i])) PUSH(memory, held, i);
    double steps = round(number_field(scene, "duration") / number_field(scene, "step"));
    if (steps * held.count > MOST_SAMPLES) {
        describe_fault(error, scene->where,
                       "held paths may have %.0f steps together; shorten the duration",
                       MOST_SAMPLES);
        return NULL;
    }
    kn_error refusal;
    kn_blob *loaded = kn_blob_load(blob.at, blob.size, NULL, &refusal);
    kn_world_def def = kn_default_world_def(loaded);
    kn_world *world = loaded ? create_world(&def, scene->where, error) : NULL;
    recording *recordings = world ? NEW(memory, recording, bodies->count) : NULL;
    if (!loaded) describe_fault(error, scene->where, "%s", refusal.message);
    for (uint32_t step = 0; world && step <= steps; step++) {
        progress_show("recording paths", step / (steps + 1));
        if (step > 0) kn_world_step(world);
        for (uint32_t i = 0; i < held.count; i++)
            record_body(memory, world, held.at[i], &recordings[held.at[i]]);
    }
    kn_world_destroy(world);
    kn_blob_destroy(loaded);
    return recordings;
}
