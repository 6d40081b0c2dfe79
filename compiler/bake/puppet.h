/* The parts of baking a puppet. */
#ifndef BAKE_PUPPET_H
#define BAKE_PUPPET_H

#include "bake/model.h"

/* Its own, in order, and then those of each glove. */
bool bake_handles(model *m, kn_stored_puppet *puppet);

#endif
