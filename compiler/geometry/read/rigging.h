/* Makes a rig from an asset. */
#ifndef GEOMETRY_READ_RIGGING_H
#define GEOMETRY_READ_RIGGING_H

#include "base/table.h"
#include "geometry/asset/asset.h"
#include "geometry/rig.h"

/* Give it the first three, and leave the rest zero. Until it is finished, bones are nodes. */
typedef struct rigger {
    arena *memory;
    const asset *source;
    rig *made;
    table bind_of_hash, binding_of_hash, first_morph_of_node, is_joint;
} rigger;

/* Gives each vertex's binding. Vertices that agree share one. `within` leads from the part to its
 * node. A vertex with no weights goes with that node. */
uint32_t *bind_part(arena *memory, rigger *r, uint32_t node, const asset_part *part,
                    const affine *within);

/* Adds the bones and the clips. If any part has been bound, nodes that are no part of its skeleton
 * are left out. */
void finish_rig(rigger *r);

#endif
