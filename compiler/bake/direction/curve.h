/* A smooth curve through keys in time. */
#ifndef BAKE_DIRECTION_CURVE_H
#define BAKE_DIRECTION_CURVE_H

#include "base/arena.h"
#include "script/value.h"

typedef struct knot {
    double time;
    vec value, slope;
} knot;

typedef LIST(knot) curve;

/* Through the vectors called `name` in a list of keys; it is empty if none has one. Without a key
 * at time 0 it starts at `start`. With a `period` it comes back then. If it `eases`, it starts and
 * ends at rest. */
curve make_curve(arena *memory, const value *keys, const char *name, vec start, double period,
                 bool eases);

/* Keeps it from running past a knot at which it turns back, as a press must not. */
void stop_at_turns(curve *c);

/* The last key is held. */
knot knot_at(const curve *c, double time);

#endif
