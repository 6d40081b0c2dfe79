/* A skeleton and its clip, as a glTF skin with a node for each joint. */
#ifndef GLTF_SKIN_H
#define GLTF_SKIN_H

#include "output/gltf/nodes.h"

typedef struct joint {
    const char *name;
    uint32_t parent; /* an earlier joint; that of the first, which is the root, is not read */
    float inverse_bind[16]; /* by columns: from the mesh's frame to the joint's, as it was bound */
    node_motion motion;     /* in its parent's frame */
} joint;

/* Gives the skin's index. The keys must last until the document is closed. */
uint32_t add_skin(document *d, const joint *joints, uint32_t count);

#endif
