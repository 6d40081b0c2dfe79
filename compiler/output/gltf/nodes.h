/* glTF's nodes, and the keys that move them. */
#ifndef GLTF_NODES_H
#define GLTF_NODES_H

#include "base/vec.h"
#include "output/gltf/document.h"

/* The first value is the node's own, and any more are played linearly. None is no change. */
typedef struct keys {
    uint32_t count;
    float *values;
    const float *times; /* s, rising; one key needs none */
    bool are_held;      /* until the next, and not played linearly */
} keys;

typedef struct node_motion {
    keys translations, rotations, scales; /* 3, 4 and 3 floats for each */
} node_motion;

/* With room for a translation and a rotation at each time. */
node_motion new_rigid_motion(arena *memory, const float *times, uint32_t count);

/* Set them in order: a rotation takes the sign that is nearer to the one before. */
void set_rigid_key(node_motion *motion, uint32_t key, vec translation, quat rotation);

/* Keeps one key, if all are the same. */
void drop_idle_keys(keys *k, uint32_t width);

/* Adds a key at the end of a lap, for which `times` has one more. It is the first again, unless the
 * keys `may_travel` and are heading elsewhere. */
void close_keys(arena *memory, keys *k, uint32_t width, const float *times, bool may_travel);
void close_motion(arena *memory, node_motion *motion, const float *times);

/* Starts a node. The caller may add members, each after a comma, and then closes its brace. */
FILE *open_node(document *d, const char *name, bool is_root, const node_motion *motion);

/* Plays `values`, which is an accessor, on the node that was opened last. */
void add_channel(document *d, const char *path, const keys *k, uint32_t values);

#endif
