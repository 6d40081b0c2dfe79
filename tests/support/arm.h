/* A rigged file that is simple enough to skin in closed form. */
#ifndef SUPPORT_ARM_H
#define SUPPORT_ARM_H

#include "support/workbench.h"

/* A box from the origin to (2, 0.5, 0.5). Bone "Upper" is at the origin, and its child "Lower" at
 * (1, 0.25, 0.25). The morph target "Swell" doubles every y. Each clip lasts for a second:
 *
 *   Bend   turns Lower by a right angle about Z, evenly     Snap   does so at once, half way
 *   Slide  moves Upper by 1 m along Z, evenly               Ease   does so by a cubic, from rest
 *   Sway   moves Upper out by 0.2 m along Z, and back       Swell  raises that weight to 1
 *
 * `nodes` are along each edge of the mesh. Gives the field of a body that reads it. */
const char *write_arm(const char *name, int nodes);

typedef struct arm_pose {
    double bend;  /* radians */
    double slide; /* m */
    double swell;
} arm_pose;

/* Where a point of the box then is. */
vec skin_arm(vec point, arm_pose pose);

#endif
