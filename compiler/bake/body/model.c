#include "bake/body/model.h"

#include <string.h>

#define HALF_DIAL 20.0 /* rad/s: the rate of the spring at a dial of 0.5 */

void store_name(char name[KN_NAME_SIZE], const value *object, const char *kind, uint32_t index) {
    const value *given = object->form == VALUE_OBJECT ? field(object, "name") : NULL;
    if (given) snprintf(name, KN_NAME_SIZE, "%s", given->text);
    else snprintf(name, KN_NAME_SIZE, "%s%u", kind, index + 1);
}

void store_shape(const model *m, const vec *places, kn_vector_block *blocks) {
    for (uint32_t slot = 0; slot < m->node_count; slot++)
        store_vector(blocks[slot / KN_BLOCK].xyz, slot,
                     sub(places[m->geometry->node_in[slot]], m->center));
}

double rate_of_dial(double dial) {
    return dial < 1 ? HALF_DIAL * dial / (1 - dial) : INFINITY;
}

double dial_of(double rate) {
    return rate / (rate + HALF_DIAL);
}

float firmness_of(const model *m, double dial) {
    double angle = HALF_DIAL * step_of(m) * dial;
    return (float)(angle / (1 - dial + angle));
}

void start_rows(const model *m, const node_lists *lists, uint32_t *starts) {
    for (uint32_t slot = 0; slot < m->node_count; slot++) {
        uint32_t *start = &starts[slot / KN_BLOCK];
        uint32_t end = start[0] + list_size(lists, m->geometry->node_in[slot]);
        if (end > start[1]) start[1] = end;
    }
}

relaxer *prepare_relaxer(model *m, const vec *rest, const vec *start) {
    if (!m->relaxer) {
        m->relaxer = NEW(m->scratch, relaxer, 1);
        if (!open_relaxer(m->relaxer, &m->geometry->cage, &m->geometry->rings, m->body->where,
                          m->error))
            return NULL;
    }
    reset_relaxer(m->relaxer, rest, start);
    return m->relaxer;
}
