#include "body/body.h"

void kn_place_center(const kn_model *model, const double position[3], const float rotation[4],
                     double center[3]) {
    kn_rotate(rotation, model->center, center);
    for (int i = 0; i < 3; i++) center[i] += position[i];
}

void kn_mend_embedding(const kn_body *body, kn_embedding *e) {
    const uint32_t *pieces = body->model->piece_of_slot;
    int heaviest = 0;
    bool bridges = false;
    for (int k = 1; k < 4; k++) {
        if (e->weights[k] > e->weights[heaviest]) heaviest = k;
        bridges |= pieces[e->nodes[k]] != pieces[e->nodes[0]];
    }
    uint32_t slot = e->nodes[heaviest];
    if (bridges) *e = (kn_embedding){{slot, slot, slot, slot}, {1}};
}

void kn_clear_forces(kn_body *body) {
    if (body->is_forced) memset(body->force, 0, body->model->slot_count * sizeof *body->force);
    body->is_forced = false;
}
