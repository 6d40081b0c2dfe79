/* Finds a point's weights on bones whose poses are known. */
#ifndef BONES_WEIGHING_H
#define BONES_WEIGHING_H

#include "output/bones/blend.h"

/* The bones in one of the frames that they are fitted to. */
typedef struct key_pose {
    uint32_t frame;
    bone_pose *poses;
} key_pose;

typedef struct weigher {
    const point_cache *cache;
    const key_pose *keys;
    uint32_t key_count, bone_count;
    const vec *centers; /* of the bones, in the bind pose */
} weigher;

/* Among the bones that are nearest, and those of `old`, which may be all zero. */
binding weigh_point(const weigher *w, uint32_t point, binding old);

#endif
