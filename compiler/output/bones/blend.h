/* Linear blend skinning: a point goes to the weighted mean of where its bones would take it. */
#ifndef BONES_BLEND_H
#define BONES_BLEND_H

#include "base/vec.h"

#include <stddef.h>
#include <stdint.h>

enum { INFLUENCES = 4 }; /* bones to a point: what every engine's shader takes */

/* Poses and weights both minimise |sum of w d|^2 + LOCALITY * sum of |w d|^2, where d is how far
 * one bone alone would miss a point. The second term keeps a bone with its own flesh, so that
 * normals turn truly and keys can be interpolated. */
#define LOCALITY 0.02

/* Three floats for each point, frame after frame. Frame 0 is the bind pose. */
typedef struct point_cache {
    const float *places;
    uint32_t point_count, frame_count;
} point_cache;

static inline vec place_in(const point_cache *cache, size_t frame, size_t point) {
    const float *p = cache->places + 3 * (frame * cache->point_count + point);
    return xyz(p[0], p[1], p[2]);
}

/* From the bind pose. */
typedef struct bone_pose {
    quat rotation;
    mat matrix; /* the same rotation */
    vec shift;
} bone_pose;

static inline vec move_by(const bone_pose *pose, vec point) {
    return add(apply(&pose->matrix, point), pose->shift);
}

/* Weights fall, and sum to 1. A bone with none is any bone. */
typedef struct binding {
    uint16_t bones[INFLUENCES];
    float weights[INFLUENCES];
} binding;

static inline vec blend(const bone_pose *poses, const binding *b, vec point) {
    vec sum = all(0);
    for (int k = 0; k < INFLUENCES && b->weights[k] > 0; k++)
        sum = add_scaled(sum, move_by(&poses[b->bones[k]], point), b->weights[k]);
    return sum;
}

/* A point that the bones are fitted to. */
typedef struct sample {
    uint32_t point;
    binding binding;
    double importance; /* the factor on its squared error */
} sample;

#endif
