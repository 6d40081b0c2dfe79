/* What an elastic body has besides, if it yields. */
#ifndef BAKE_MATERIAL_CLAY_H
#define BAKE_MATERIAL_CLAY_H

#include "bake/body/model.h"

/* After its tets, whose centres these are. */
bool bake_clay(model *m, vec_list centers);

#endif
