/* A file's skeleton, skin, morph targets and clips, in its own coordinates. All is in plain lists,
 * so that it can come from a child process. */
#ifndef GEOMETRY_RIG_H
#define GEOMETRY_RIG_H

#include "base/affine.h"
#include "base/arena.h"
#include "geometry/keys.h"
#include "knead.h"

/* Where a vertex is in the bind pose, and what moves it. */
typedef struct vertex_binding {
    float place[3];
    uint32_t first_influence, influence_count, first_offset, offset_count;
    uint32_t is_skinned; /* or else it only goes with its mesh's node */
} vertex_binding;

/* One of the morph targets of a mesh, whose node is a bone. */
typedef struct rig_morph {
    kn_morph shown;
    uint32_t bone, index;
} rig_morph;

/* As an asset_channel. That of morph weights has a row of `width` for each value. */
typedef struct rig_track {
    uint32_t bone, path, interpolation;
    uint32_t key_count, width;
    uint32_t first_time, first_value; /* in `numbers` */
} rig_track;

typedef struct rig_clip {
    kn_clip shown;
    uint32_t first_track, track_count;
} rig_clip;

typedef struct rig {
    LIST(kn_bone) bones;
    LIST(kn_bind) binds;
    LIST(vertex_binding) bindings; /* the first is that of a point with no face, and is empty */
    LIST(kn_influence) influences;
    LIST(kn_morph_offset) offsets; /* without their normals */
    LIST(rig_morph) morphs;
    LIST(rig_clip) clips;
    LIST(rig_track) tracks;
    LIST(float) numbers;
    mat upright; /* turns its file's axes to ours */
} rig;

#define RIG_LISTS(r, EACH)                                                                         \
    EACH((r)->bones)                                                                               \
    EACH((r)->binds)                                                                               \
    EACH((r)->bindings)                                                                            \
    EACH((r)->influences)                                                                          \
    EACH((r)->offsets) EACH((r)->morphs) EACH((r)->clips) EACH((r)->tracks) EACH((r)->numbers)

/* Whether every index in it is within its list, and every name has an end. */
bool is_sound_rig(const rig *r);

/* The count of its values' numbers. */
uint64_t track_size(const rig_track *t);

/* By bone: from its frame to the file's, as that was saved, and then through `frame`. */
affine *place_bones(arena *memory, const rig *r, const affine *frame);

#endif
