/* Draws gloves. */
#ifndef RENDER_HANDS_H
#define RENDER_HANDS_H

#include "output/render/stage.h"

void add_hand(stage *s, const kn_hand *hand);

#endif
