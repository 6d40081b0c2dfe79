/* A puppet's handles. */
#ifndef BAKE_MATERIAL_HANDLES_H
#define BAKE_MATERIAL_HANDLES_H

#include "bake/body/model.h"

/* Its own, in order, and then those of each glove. */
bool bake_handles(model *m, kn_stored_puppet *puppet);

#endif
