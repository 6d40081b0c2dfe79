/* Carries clips from one skeleton to another, whose bones may have other axes, lengths and units.
 */
#ifndef GEOMETRY_RETARGET_H
#define GEOMETRY_RETARGET_H

#include "geometry/rig.h"

/* Gives a rig that has only clips, whose tracks are of `own`'s bones. `bone_of` has the one of
 * those for each of the source's, or NO_INDEX. */
rig retarget_clips(arena *memory, const rig *source, const rig *own, const uint32_t *bone_of);

#endif
