/* The stage that bakes the pose at frame 0. */
#ifndef BAKE_POSES_START_H
#define BAKE_POSES_START_H

#include "bake/body/model.h"

bool bake_start(model *m);

#endif
