/* One tet's shape, for a host to read. No step needs it, so it is plain and in doubles. */
#ifndef KN_BODY_STRAIN_H
#define KN_BODY_STRAIN_H

#include "body/body.h"

typedef struct kn_tensor {
    double at[3][3];
} kn_tensor;

/* m^3, now or as it was baked. */
double kn_tet_volume(const kn_body *body, uint32_t tet, bool at_rest);

/* The left stretch less 1, from the rest shape whose edges have this inverse, transposed. */
kn_tensor kn_tet_strain(const kn_body *body, uint32_t tet, kn_tensor inverse_transposed);

double kn_determinant(const kn_tensor *m);

#endif
