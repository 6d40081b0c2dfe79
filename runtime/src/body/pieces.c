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
    kn_vec inverse[3];
    kn_invert_inertia(squares, products, inverse);
    p->center = kn_vec_of(center);
    p->motion = (kn_spatial){kn_vec_of(velocity), kn_apply(inverse, kn_vec_of(angular))};
}

void kn_settle_pieces(const kn_body *body, float share, float backdating) {
    const kn_model *model = body->model;

    kn_piece *pieces = memset(body->pieces, 0, model->info.piece_count * sizeof *pieces);
    for (uint32_t slot = 0; slot < model->info.node_count; slot++)
        add_node(&pieces[model->piece_of_slot[slot]],
                 kn_model_mass_share(model, slot) *
                     (body->is_pinned && body->anchor[slot].w > 0 ? HELD_WEIGHT : 1),
                 kn_xyz(body->position[slot]), kn_xyz(body->velocity[slot]));
    for (uint32_t i = 0; i < model->info.piece_count; i++) find_motion(&pieces[i]);
    for (uint32_t slot = 0; slot < model->info.node_count; slot++) {
        const kn_piece *p = &pieces[model->piece_of_slot[slot]];
        kn_vec rigid = kn_motion_at(p->motion, kn_sub(kn_xyz(body->position[slot]), p->center));
        kn_quad change =
            kn_quad_of(kn_scale(kn_sub(rigid, kn_xyz(body->velocity[slot])), share), 0);
        body->velocity[slot] = kn_add_quad(body->velocity[slot], &change, 1);
        body->position[slot] = kn_add_quad(body->position[slot], &change, backdating);
    }
}
