/* Bakes one body's model, stage by stage. */
#ifndef BAKE_STAGES_H
#define BAKE_STAGES_H

#include "bake/body/model.h"

/* `m` has its memory, script, error, shapes, body and geometry. */
bool bake_model(model *m);

#endif
