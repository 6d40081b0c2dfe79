/* Turns stored motions back into muscles, for whatever cage a body now has. */
#ifndef BAKE_GAIT_IMITATION_H
#define BAKE_GAIT_IMITATION_H

#include "bake/gait/anatomy.h"
#include "bake/gait/record.h"

/* How the flesh at each point moves. `moves` is by node. */
vec *sample_moves(arena *memory, const anatomy *a, vec_list points, const vec *moves);

/* One for each muscle, at an activation of 1. Null on failure. */
contraction *imitate(anatomy *a, const gait_muscles *muscles);

#endif
