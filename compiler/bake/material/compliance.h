/* How a body on the implicit path gives way to contact: by its lowest modes, and node by node. */
#ifndef BAKE_MATERIAL_COMPLIANCE_H
#define BAKE_MATERIAL_COMPLIANCE_H

#include "bake/body/model.h"
#include "bake/solve/system.h"

/* As in kn_elastic_block. */
static inline double system_mass(const model *m, uint32_t node) {
    return m->data.elastic.at->inertia * m->masses[node] * m->node_count / m->data.cage.at->mass;
}

/* From the factored system. Gives how many times its inertia the stiffness of its softest mode is.
 */
double store_compliance(model *m, sparse_system *s, kn_elastic_block *blocks);

#endif
