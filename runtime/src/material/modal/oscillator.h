/* The damped oscillator in closed form. The baker uses it too, for one step. */
#ifndef KN_MODAL_OSCILLATOR_H
#define KN_MODAL_OSCILLATOR_H

#include "blob/format.h"

/* `lambda` and `mu` may be 0. */
kn_response kn_oscillate(double lambda, double mu, double seconds);

#endif
