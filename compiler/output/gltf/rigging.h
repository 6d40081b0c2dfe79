/* Writes a rigged body with its own skeleton and morph targets, as an engine will play them. What
 * those leave over is its flesh, for more morph targets to hold. */
#ifndef GLTF_RIGGING_H
#define GLTF_RIGGING_H

#include "base/affine.h"
#include "output/actor.h"
#include "output/gltf/skin.h"

typedef struct rigged_body {
    const kn_rig_info *rig;
    float *places, *normals; /* in the bind pose */
    uint16_t *vertex_joints; /* the four heaviest for each vertex, */
    float *vertex_weights;   /* and their weights */
    float *units;            /* by vertex: the metres in a unit of the bind pose */

    /* The first places the skeleton. Then come its bones, and a child for each further bind of one.
     */
    joint *joints;
    uint32_t joint_count;

    uint32_t morph_count; /* that are kept as they are */
    float *morph_weights; /* for each frame */
    double lost;          /* m: the most of any frame's flesh that a crushed skin could not carry */
} rigged_body;

/* At frame 0. It keeps up to `most_morphs` of its own targets. */
rigged_body *begin_rigged_body(arena *memory, const actor *a, const float *times,
                               uint32_t frame_count, uint32_t most_morphs);

/* Sets a frame's keys. Gives what is still to be added to each vertex in the bind pose, in metres,
 * and to its normal. */
float *record_rigged_frame(arena *scratch, rigged_body *b, const actor *a, uint32_t frame,
                           float **tilts);

/* One of its own targets, for every vertex. */
float *spread_morph(arena *memory, const rigged_body *b, uint32_t vertex_count, uint32_t morph,
                    float **tilts);

#endif
