#include "base/world_size.h"

kn_world *create_world(const kn_world_def *def, location where, fault *error) {
    unsigned long long nodes = 0;
    for (uint32_t i = 0; i < kn_blob_scene(def->blob)->body_count; i++)
        nodes += kn_model_describe(kn_blob_body(def->blob, i)->model)->node_count;
    if (nodes > MOST_WORLD_NODES) {
        describe_fault(error, where,
                       "the bodies have %llu nodes together, and the command steps up to %d; use "
                       "fewer bodies or nodes",
                       nodes, MOST_WORLD_NODES);
        return NULL;
    }
    kn_error refusal;
    kn_world *world = kn_world_create(def, &refusal);
    if (!world) describe_fault(error, where, "%s", refusal.message);
    return world;
}
