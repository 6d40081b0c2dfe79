/* The pose at frame 0. */
#include "bake/fields.h"

bool bake_start(model *m) {
    const value *pose = field(m->body, "start");
    if (!pose) return true;
    const vec *places = vector_field(m, pose, "start", 1e7, m->form->cage.nodes);
    if (!places) return false;
    kn_vector_block *blocks =
        ADD_SECTION(m->memory, m->data.start, kn_vector_block, m->block_count);
    for (uint32_t slot = 0; slot < m->node_count; slot++)
        store_vector(blocks[slot / KN_BLOCK].xyz, slot,
                     sub(places[m->form->node_in[slot]], m->center));
    return true;
}
