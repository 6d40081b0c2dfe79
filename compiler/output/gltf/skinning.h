/* Turns a run into a skeleton and a skinned mesh for each body. */
#ifndef GLTF_SKINNING_H
#define GLTF_SKINNING_H

#include "output/gltf/colliders.h"
#include "output/gltf/skin.h"

/* It is bound at frame 0. The root joint carries the body's rigid motion, and has no vertices. The
 * others are its children. */
typedef struct skinned_body {
    float *places, *normals; /* about the centre of mass */
    joint *joints;
    uint32_t joint_count;
    uint16_t *vertex_joints; /* four for each vertex, */
    float *vertex_weights;   /* and these likewise */
    double tolerance, error; /* m: the farthest that a vertex may be, and is, from its true place */
} skinned_body;

/* One for each of the plan's bodies, or null on failure. Plays the run once, and logs it. */
skinned_body *find_skins(arena *memory, const run_plan *plan, schedule frames, collider_log *log,
                         fault *error);

#endif
