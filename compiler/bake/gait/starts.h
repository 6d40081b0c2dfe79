/* First guesses at a rhythm, from how animals move. */
#ifndef BAKE_GAIT_STARTS_H
#define BAKE_GAIT_STARTS_H

#include "bake/gait/anatomy.h"
#include "bake/gait/record.h"

enum { STARTS = 4 };

/* Sets their beats, and whether they alternate. `made` is by muscle. */
void suggest_rhythms(const anatomy *a, const gait_muscles *muscles, const contraction *made,
                     rhythm starts[STARTS]);

#endif
