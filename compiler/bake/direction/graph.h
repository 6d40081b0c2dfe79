/* Samples a muscle's graph over its period. */
#ifndef BAKE_DIRECTION_GRAPH_H
#define BAKE_DIRECTION_GRAPH_H

#include "bake/body/model.h"

bool bake_graph(model *m, const value *graph, kn_stored_graph *stored);

#endif
