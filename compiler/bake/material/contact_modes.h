/* The lowest modes of a body on the implicit path, by which it gives way to contact. */
#ifndef BAKE_MATERIAL_CONTACT_MODES_H
#define BAKE_MATERIAL_CONTACT_MODES_H

#include "bake/body/model.h"
#include "bake/solve/system.h"

/* As in kn_elastic_block. */
static inline double system_mass(const model *m, uint32_t node) {
    return m->data.elastic.at->inertia * m->masses[node] * m->node_count / m->data.cage.at->mass;
}

/* From the factored system. Gives how many times its inertia the stiffness of its softest mode is.
 */
double store_contact_modes(model *m, sparse_system *s);

#endif
