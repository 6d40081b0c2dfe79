/* Compresses a run into a rigid motion and a few morph targets for each body. */
#ifndef GLTF_MORPHS_H
#define GLTF_MORPHS_H

#include "output/gltf/colliders.h"
#include "output/gltf/rigging.h"

/* Places are on the body's own axes, which are the world's at frame 0, about its centre of mass.
 * For a rigged body they are in its bind pose, and its own targets come first. */
typedef struct morphs {
    /* A cut gives a body another mesh, which has its own of these from that frame on. */
    kn_model_info mesh; /* only its counts, triangles, colours and UVs */
    const kn_shading *shadings;
    uint32_t first_frame, frame_count;
    struct morphs *next;

    float *places, *normals; /* at its first frame */
    uint32_t target_count;
    float **place_targets, **normal_targets; /* the second are null where they would not show */
    node_motion motion;
    rigged_body *rigged;     /* in place of that; or null */
    float *weights;          /* target_count for each frame */
    double tolerance, error; /* m: the farthest that a vertex may be, and is, from its true place */
} morphs;

/* One for each of the plan's bodies, or null on failure. Plays the run twice, and logs it. */
morphs *find_morphs(arena *memory, const run_plan *plan, schedule frames, collider_log *log,
                    fault *error);

#endif
