/* Fits rigid bones and their weights to points that move. */
#ifndef BONES_FIT_H
#define BONES_FIT_H

#include "base/arena.h"
#include "output/bones/blend.h"

typedef struct bone_fit {
    uint32_t bone_count;
    vec *centers;      /* of the bones, in the bind pose */
    binding *bindings; /* by point; points that move alike have the same, so that seams stay shut */
    bone_pose *poses;  /* each frame's bones in turn */
    double error;      /* m: the farthest that any point is from its place, in any frame */
} bone_fit;

/* Adds bones until the error is within `tolerance`, in metres, or there are `most_bones`. */
bone_fit fit_bones(arena *memory, point_cache cache, double tolerance, uint32_t most_bones);

#endif
