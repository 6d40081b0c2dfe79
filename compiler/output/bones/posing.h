/* Finds the poses of bones whose weights are known. */
#ifndef BONES_POSING_H
#define BONES_POSING_H

#include "base/arena.h"
#include "output/bones/blend.h"

/* What is the same in every frame. */
typedef struct poser {
    const point_cache *cache;
    const sample *samples;
    uint32_t sample_count, bone_count;
    struct posed_bone *bones;
} poser;

/* The samples must not change while it is used. */
poser make_poser(arena *memory, const point_cache *cache, const sample *samples,
                 uint32_t sample_count, uint32_t bone_count);

/* The middle of a bone's samples in the bind pose. False if it has none. */
bool find_center(const poser *p, uint32_t bone, vec *center);

/* Improves `poses`, which has one for each bone. */
void pose_bones(const poser *p, uint32_t frame, int sweeps, bone_pose *poses);

#endif
