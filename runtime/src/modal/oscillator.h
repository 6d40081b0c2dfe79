/* The damped oscillator in closed form. The baker uses it too, for one step. */
#ifndef KN_OSCILLATOR_H
#define KN_OSCILLATOR_H

#include "../format.h"

/* `lambda` and `mu` may be 0. */
kn_response kn_oscillate(double lambda, double mu, double seconds);

#endif
