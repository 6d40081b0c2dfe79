#include "bake/model.h"

#include <string.h>

#define HALF_DIAL 20.0 /* rad/s: the rate of the spring at a dial of 0.5 */

bool bake_model(model *m) {
    static bake_stage *const stages[] = {
        bake_cage,    bake_regions,   bake_fans,       bake_pins,    bake_start, bake_grip,
        bake_muscles, bake_keyframes, bake_trajectory, bake_surface, bake_weave, bake_soft,
        bake_elastic, bake_modal,     bake_examples,   bake_probes};
    arena scratch = {0};
    m->scratch = &scratch;
    bool is_puppet = is_a(m->body, "puppet"),
         is_baked = !is_puppet || (bake_puppet(m) && bake_surface(m));
    for (size_t i = 0; i < COUNT_OF(stages) && is_baked && !is_puppet; i++) is_baked = stages[i](m);
    if (m->relaxer) close_relaxer(m->relaxer);
    arena_free(&scratch);
    m->scratch = NULL;
    return is_baked;
}

void store_name(char name[KN_NAME_SIZE], const value *object, const char *kind, uint32_t index) {
    const value *given = object->form == VALUE_OBJECT ? field(object, "name") : NULL;
    if (given) snprintf(name, KN_NAME_SIZE, "%s", given->text);
    else snprintf(name, KN_NAME_SIZE, "%s%u", kind, index + 1);
}

void store_shape(const model *m, const vec *places, kn_vector_block *blocks) {
    for (uint32_t slot = 0; slot < m->node_count; slot++)
        store_vector(blocks[slot / KN_BLOCK].xyz, slot,
                     sub(places[m->form->node_in[slot]], m->center));
}

float firmness_of(const model *m, double dial) {
    double turn = HALF_DIAL * step_of(m) * dial;
    return (float)(turn / (1 - dial + turn));
}
