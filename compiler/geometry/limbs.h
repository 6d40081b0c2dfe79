/* Binds a cage to a skeleton. A cage joins limbs that lie closer than its spacing, so it is first
 * cut between them, along the faces of its tets. */
#ifndef GEOMETRY_LIMBS_H
#define GEOMETRY_LIMBS_H

#include "geometry/embed.h"
#include "geometry/skeleton.h"

/* By node. */
typedef struct bound_cage {
    uint32_t *originals; /* the node that it is, or is a copy of */
    bone_weights *weights;
    mesh_spot *spots; /* the skin that it goes with */
} bound_cage;

/* Adds the copies to the cage, and embeds each vertex in its own limb, with no weight below 0. */
bound_cage bind_cage(arena *memory, const skeleton *s, const mesh *render, tet_mesh *cage,
                     embedding *embeddings);

#endif
