/* The colliders that pictures show, as glTF nodes that move as they did. */
#ifndef GLTF_COLLIDERS_H
#define GLTF_COLLIDERS_H

#include "output/gltf/nodes.h"
#include "output/player.h"

/* Give it the first two, and leave the rest zero. */
typedef struct collider_log {
    arena *memory;
    const float *times; /* s, of each frame */
    LIST(struct logged_collider) colliders;
    box action;   /* round the bodies' centres, in all frames */
    double reach; /* m from a body's centre to its farthest node, at frame 0 */
    double bytes; /* that the keys take, or would */
} collider_log;

/* For each frame of one run. */
void log_colliders(collider_log *log, const player *p);

/* Whether their keys found room. */
bool check_colliders(const collider_log *log, const char *path, fault *error);

void add_colliders(document *d, const collider_log *log);

#endif
