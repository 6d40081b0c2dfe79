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

void remove_rigid_motion(const model *m, vec *moves) {
    mat inertia = diagonal(all(0));
    vec momentum = all(0), angular = all(0);
    for (uint32_t i = 0; i < m->node_count; i++) {
        vec arm = sub(m->geometry->cage.nodes.at[i], m->center);
        momentum = add_scaled(momentum, moves[i], m->masses[i] / m->data.cage.at->mass);
        angular = add_scaled(angular, cross(arm, moves[i]), m->masses[i]);
        for (int k = 0; k < 3; k++)
            inertia.column[k] =
                add_scaled(inertia.column[k], cross(arm, cross(unit_axis(k), arm)), m->masses[i]);
    }
    mat inverse = inverse_transposed(&inertia);
    vec spin = apply(&inverse, angular);
    for (uint32_t i = 0; i < m->node_count; i++)
        moves[i] = sub(moves[i],
                       add(momentum, cross(spin, sub(m->geometry->cage.nodes.at[i], m->center))));
}
