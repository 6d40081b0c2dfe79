/* Friction that depends on direction. */
#include "bake/body/body.h"
#include "bake/body/fields.h"

bool bake_grip(model *m) {
    const value *grip = field(m->body, "grip");
    if (!grip) return true;
    const vec *forward =
        vector_field(m, field(grip, "direction"), "direction", 1e30, m->geometry->cage.nodes);
    if (!forward) return false;
    *ADD_SECTION(m->memory, m->data.grip, kn_stored_grip, 1) = (kn_stored_grip){
        (float)number_field(grip, "forward"), (float)number_field(grip, "backward"),
        (float)number_field(grip, "sideways")};
    kn_vector_block *blocks =
        ADD_SECTION(m->memory, m->data.grip_directions, kn_vector_block, m->block_count);
    for (uint32_t slot = 0; slot < m->node_count; slot++)
        store_vector(blocks[slot / KN_BLOCK].xyz, slot,
                     normalize(forward[m->geometry->node_in[slot]]));
    return true;
}
