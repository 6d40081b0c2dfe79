/* kn.dabs: round spots of paint that reach along the body, and change nothing beyond their edges.
 */
#ifndef BAKE_BODY_DABS_H
#define BAKE_BODY_DABS_H

#include "bake/body/model.h"

/* Lays the dabs over `values`, which has one for each place. With `by_ratio`, values are above 0
 * and blend by their logarithms, so that a small one is not swamped by a large neighbour. */
void lay_dabs(model *m, const value *dabs, bool by_ratio, vec_list places, double *values);

/* Values by node, at other places of a body that has tets. */
double *carry_from_nodes(model *m, const double *by_node, vec_list places);

#endif
