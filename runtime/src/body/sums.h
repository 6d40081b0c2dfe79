/* Finishes the sums that kernels leave in each chunk. */
#ifndef KN_BODY_SUMS_H
#define KN_BODY_SUMS_H

#include "body/body.h"

/* Adds one up, in order, and clears it. */
void kn_take_sum(kn_body *body, kn_sum which, float total[3]);

/* Adds up one of `count` sums that are kept by chunk and by lane. */
double kn_fold_sum(const kn_body *body, const float *sums, uint32_t count, uint32_t which);

/* From second moments about the centre. */
void kn_invert_inertia(const float squares[3], const float products[3], kn_vec inverse[3]);

#endif
