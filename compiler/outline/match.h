/* Pairs the points of two outlines, in order. */
#ifndef OUTLINE_MATCH_H
#define OUTLINE_MATCH_H

#include "outline/outline.h"

typedef struct pairing {
    vec from, to;
} pairing;

typedef LIST(pairing) pairing_list;

/* Both run anticlockwise. Every part of each is in a pair, so no corner is cut. If they are
 * `far_apart`, they are compared as if they had one place and size, and the pairs are spread
 * evenly. */
pairing_list match_outlines(arena *memory, outline from, outline to, bool far_apart);

#endif
