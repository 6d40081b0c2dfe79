/* The stages that bake what a body has whatever its material. The cage comes first. */
#ifndef BAKE_BODY_BODY_H
#define BAKE_BODY_BODY_H

#include "bake/body/model.h"

bool bake_cage(model *m);
bool bake_regions(model *m);
bool bake_fans(model *m);
bool bake_pins(model *m);
bool bake_grip(model *m);
bool bake_render_mesh(model *m);
bool bake_yarns(model *m);
bool bake_probes(model *m);

#endif
