/* Makes a gait's muscles, after Benchekroun and others, "Actuators a la Mode". */
#ifndef BAKE_GAIT_MODES_H
#define BAKE_GAIT_MODES_H

#include "bake/gait/anatomy.h"
#include "bake/gait/record.h"

/* The anatomy is open. There may be fewer than `count`, if the cage is tiny. */
bool design_muscles(arena *memory, anatomy *a, uint32_t count, gait_muscles *made);

#endif
