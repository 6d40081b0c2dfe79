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

float kn_share_damped(const kn_body *body, float baked) {
    double times = body->span * body->damping;
    if (times == 1 || !(baked > 0)) return baked;
    return baked < 1 ? (float)(1 - kn_decay(-times * kn_log(1.0 - baked))) : times > 0;
}

void kn_time_body(kn_body *body, double seconds) {
    body->seconds = seconds;
    body->span = seconds / body->model->step;
}

/* What is left of them is added and taken off again, and a state does not have it. */
void kn_forget_forces(kn_body *body) {
    body->has_relaxed = false;
    if (body->relaxed)
        memset(body->relaxed, 0,
               (size_t)body->model->arm_count * body->model->block_count * sizeof *body->relaxed);
}

void kn_turn_regions(const kn_model *model, kn_rotation_block *blocks, const float rotation[4]) {
    for (uint32_t slot = 0; slot < model->slot_count; slot++) {
        kn_lanes *lanes = blocks[slot / KN_BLOCK].xyzw;
        float own[4];
        for (int i = 0; i < 4; i++) own[i] = lanes[i][slot % KN_BLOCK];
        kn_turn(own, rotation);
        for (int i = 0; i < 4; i++) lanes[i][slot % KN_BLOCK] = own[i];
    }
}
