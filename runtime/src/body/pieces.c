#include "body/pieces.h"

#include "body/sums.h"

#define HELD_WEIGHT 1e5 /* a piece settles to its pins */

static void add_node(kn_piece *p, double mass, kn_vec x, kn_vec v) {
    const double place[3] = {x.x, x.y, x.z}, velocity[3] = {v.x, v.y, v.z};
    p->mass += mass;
    for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i++) {
        p->place[i] += mass * place[i];
        p->velocity[i] += mass * velocity[i];
        p->angular[i] += mass * (place[j] * velocity[k] - place[k] * velocity[j]);
        p->squares[i] += mass * place[i] * place[i];
        p->products[i] += mass * place[j] * place[k];
    }
}

static void find_motion(kn_piece *p) {
    float center[3], velocity[3], angular[3], squares[3], products[3];
    const double *x = p->place, *v = p->velocity, unit = 1 / p->mass;
    for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i++) {
        center[i] = (float)(x[i] * unit);
        velocity[i] = (float)(v[i] * unit);
        angular[i] = (float)(p->angular[i] - (x[j] * v[k] - x[k] * v[j]) * unit);
        squares[i] = (float)(p->squares[i] - x[i] * x[i] * unit);
        products[i] = (float)(p->products[i] - x[j] * x[k] * unit);
    }
    kn_invert_inertia(squares, products, p->inverse_inertia);
    p->center = kn_vec_of(center);
    p->motion = (kn_spatial){kn_vec_of(velocity), kn_apply(p->inverse_inertia, kn_vec_of(angular))};
}

static kn_piece *measure_pieces(const kn_body *body) {
    const kn_model *model = body->model;

    kn_piece *pieces = body->pieces;
    for (uint32_t i = 0; i < model->info.piece_count; i++)
        pieces[i] = (kn_piece){.twist = pieces[i].twist};
    for (uint32_t slot = 0; slot < model->info.node_count; slot++)
        add_node(&pieces[model->piece_of_slot[slot]],
                 kn_model_mass_share(model, slot) *
                     (body->is_pinned && body->anchor[slot].w > 0 ? HELD_WEIGHT : 1),
                 kn_xyz(body->position[slot]), kn_xyz(body->velocity[slot]));
    for (uint32_t i = 0; i < model->info.piece_count; i++) find_motion(&pieces[i]);
    return pieces;
}

void kn_settle_pieces(const kn_body *body, float share, float backdating) {
    const kn_model *model = body->model;
    const kn_piece *pieces = measure_pieces(body);
    for (uint32_t slot = 0; slot < model->info.node_count; slot++) {
        const kn_piece *p = &pieces[model->piece_of_slot[slot]];
        kn_vec rigid = kn_motion_at(p->motion, kn_sub(kn_xyz(body->position[slot]), p->center));
        kn_quad change =
            kn_quad_of(kn_scale(kn_sub(rigid, kn_xyz(body->velocity[slot])), share), 0);
        body->velocity[slot] = kn_add_quad(body->velocity[slot], &change, 1);
        body->position[slot] = kn_add_quad(body->position[slot], &change, backdating);
    }
}

/* The forces of the moment have no torque, so all of it is from the past that they are measured
 * against. `relaxed` is what is left of that past, after fading. */
void kn_note_twists(const kn_step *step) {
    const kn_body *body = step->body;
    const kn_model *model = body->model;
    for (uint32_t arm = 0; arm < model->arm_count; arm++) {
        if (!(step->fading[arm] < 1)) continue;
        const kn_vector_block *relaxed = body->relaxed + (size_t)arm * model->block_count;
        float gain =
            -step->seconds * step->retention * step->viscous_gain[arm] / (1 - step->fading[arm]);
        for (uint32_t slot = 0; slot < model->info.node_count; slot++) {
            kn_vec *twist = &body->pieces[model->piece_of_slot[slot]].twist;
            *twist =
                kn_add_scaled(*twist, kn_cross(kn_xyz(body->position[slot]), kn_get(relaxed, slot)),
                              gain * kn_model_mass_share(model, slot));
        }
    }
}

void kn_untwist_pieces(const kn_body *body) {
    const kn_model *model = body->model;
    kn_piece *pieces = measure_pieces(body);
    for (kn_piece *p = pieces; p < pieces + model->info.piece_count; p++) {
        p->motion.angular = kn_apply(p->inverse_inertia, p->twist);
        p->twist = (kn_vec){0};
    }
    for (uint32_t slot = 0; slot < model->info.node_count; slot++) {
        const kn_piece *p = &pieces[model->piece_of_slot[slot]];
        kn_quad change = kn_quad_of(
            kn_cross(p->motion.angular, kn_sub(kn_xyz(body->position[slot]), p->center)), 0);
        body->velocity[slot] = kn_add_quad(body->velocity[slot], &change, -1);
    }
}
