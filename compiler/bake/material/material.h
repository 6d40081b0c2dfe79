/* The materials. A new one adds a file with its bake_NAME, and a row to the list. */
#ifndef BAKE_MATERIAL_MATERIAL_H
#define BAKE_MATERIAL_MATERIAL_H

#include "bake/body/model.h"

/* Each NAME is that of a constructor, kn.NAME. */
#define MATERIAL_LIST(M)                                                                           \
    M(soft)                                                                                        \
    M(elastic)                                                                                     \
    M(modal)                                                                                       \
    M(puppet)                                                                                      \
    M(cloth)

#define DECLARE_MATERIAL(name) bool bake_##name(model *m);
MATERIAL_LIST(DECLARE_MATERIAL)
#undef DECLARE_MATERIAL

/* The stage that runs the one of those that the body is made of. */
bool bake_material(model *m);

/* What any of the first two, or cloth, may have besides. */
bool bake_cutting(model *m);
bool bake_gas(model *m);

#endif
