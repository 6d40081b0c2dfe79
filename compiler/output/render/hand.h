/* Draws a gloved hand round its joints. */
#ifndef RENDER_HAND_H
#define RENDER_HAND_H

#include "output/render/stage.h"

void add_hand(stage *s, const kn_hand *hand);

#endif
