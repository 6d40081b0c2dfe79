/* Where a body pushes on the world: a walker's soles, or a swimmer's wet skin. */
#ifndef BAKE_GAIT_PURCHASE_H
#define BAKE_GAIT_PURCHASE_H

#include "bake/gait/anatomy.h"

/* By node, a matrix W such that the sum of u . W u is a mean square of how those places move. For a
 * walker, `factors` weigh motion forwards, up and to the side. For a swimmer only motion along the
 * normal counts. */
mat *weigh_purchase(const anatomy *a, vec factors);

/* The sum of u . W v. */
double weighted_product(const anatomy *a, const mat *weights, const vec *u, const vec *v);

/* How a walker's soles lie. */
typedef struct stance {
    vec center;
    double length, width; /* m: their spread about that */
    double
        steadiness; /* 1, or for a stance that is too narrow for its height, its share of enough */
    double splay;   /* m by which they should then move out */
} stance;

stance measure_stance(const anatomy *a);

#endif
