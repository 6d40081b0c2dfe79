/* The stiffness of an elastic body's tets at rest. The runtime's law.h has the energy. */
#ifndef BAKE_MATERIAL_MODULI_H
#define BAKE_MATERIAL_MODULI_H

#include "bake/body/model.h"

/* Lame's constants times the volume. In N m, or scaled as in kn_tet_block. */
typedef struct moduli {
    double mu, lambda;
} moduli;

/* Of each corner's weight. */
static inline void find_gradients(const tet_mesh *cage, tet t, vec gradients[4]) {
    mat inverse = tet_inverse(cage, t), rows = transpose(&inverse);
    gradients[0] = scale(add(rows.column[0], add(rows.column[1], rows.column[2])), -1);
    for (int k = 0; k < 3; k++) gradients[k + 1] = rows.column[k];
}

#endif
