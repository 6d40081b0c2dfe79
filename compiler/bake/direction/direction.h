/* The stages that bake a body's direction. Each does nothing if the body declares none of its kind.
 */
#ifndef BAKE_DIRECTION_DIRECTION_H
#define BAKE_DIRECTION_DIRECTION_H

#include "bake/body/model.h"

bool bake_muscles(model *m);
bool bake_keyframes(model *m);
bool bake_rig(model *m);
bool bake_clips(model *m);
bool bake_follow(model *m);
bool bake_trajectory(model *m);
bool bake_examples(model *m);

#endif
