/* Cross-sections. */
#ifndef RENDER_SECTION_H
#define RENDER_SECTION_H

#include "output/render/stage.h"

/* Takes away what is on the eye's side of a plane across an axis. */
void cut_stage(stage *s, int axis, double place, vec eye);

#endif
