/* The elastic material's implicit path: the factor of a substep's system at rest. */
#ifndef BAKE_MATERIAL_FACTOR_H
#define BAKE_MATERIAL_FACTOR_H

#include "bake/material/moduli.h"

/* `tets` are scaled as in kn_tet_block. The `elastic` and `stepping` sections have been baked. */
bool bake_factor(model *m, const moduli *tets);

#endif
