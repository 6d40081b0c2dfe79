/* What a world must conserve, summed over its bodies and over its colliders that have a mass. */
#ifndef SUPPORT_LEDGER_H
#define SUPPORT_LEDGER_H

#include "support/crowds.h"

typedef struct ledger {
    double mass;    /* kg */
    double kinetic; /* J */
    /* J: kinetic, elastic, and of height above the origin. It leaves out the strain of soft bodies,
     * and the spin of a collider that states no inertia. Neither is ever below 0. */
    double energy;
    vec momentum, angular_momentum; /* the second is about the origin */
} ledger;

ledger ledger_of(session s);
kn_measures sums_of(session s);

/* One of the scene's, as it is now. */
const kn_collider_def *collider_at(session s, uint32_t index);
vec place_of_collider(session s, uint32_t index);
vec vec_from(const float v[3]);

uint32_t count_sleepers(session s);

/* Steps until every body sleeps, and gives the seconds that took. Infinite past `limit`. */
double run_until_asleep(session s, double limit);

#endif
