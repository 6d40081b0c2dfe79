/* Bodies that contacts also move as a whole, and that must so take the ground along with them. */
#include "body/kernels.h"
#include "body/sums.h"
#include "contact/narrow_phase.h"
#include "material/elastic/elastic.h"

void kn_begin_frame(kn_body *body) {
    kn_body_contacts *own = body->contacts;
    float solidity = kn_solidity(body), squares[3], products[3], unused[3];
    own->has_frame = kn_solver_of(body) || solidity > 0;
    own->motion = (kn_spatial){0};
    if (kn_solver_of(body)) own->inverse_mass = kn_solver_of(body)->inverse_mass;
    if (!(solidity > 0)) return;
    kn_run_pass(&(kn_stepper){{body}}, kn_body_kernels_for(body->isa)->measure_momentum, NULL);
    kn_take_sum(body, KN_SUM_VELOCITY, unused);
    kn_take_sum(body, KN_SUM_ANGULAR, unused);
    kn_take_sum(body, KN_SUM_SQUARES, squares);
    kn_take_sum(body, KN_SUM_PRODUCTS, products);
    own->inverse_mass.linear = solidity / (float)body->model->info.node_count;
    for (int i = 0; i < 3; i++) {
        float torque[3] = {0}, spin[3];
        torque[i] = own->inverse_mass.linear;
        kn_find_spin(squares, products, torque, spin);
        own->inverse_mass.angular[i] = kn_vec_of(spin);
    }
}

void kn_end_frame(kn_body *body) {
    float rate = (float)(1 / body->model->step);
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        kn_vec arm = kn_sub(kn_xyz(body->position[slot]), kn_vec_of(body->center));
        body->velocity[slot] =
            kn_quad_of(kn_add_scaled(kn_xyz(body->velocity[slot]),
                                     kn_motion_at(body->contacts->motion, arm), rate),
                       0);
    }
}

void kn_find_supports(const kn_world *world, kn_body *body) {
    kn_step step = kn_begin_step(world, body, NULL).step;
    kn_narrow_phase s = {world, body, step.seconds, 0};
    float unit = kn_model_mean_mass(body->model);
    float creep = 0.1f * s.seconds * kn_length(kn_vec_of(step.gravity));
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        if (kn_solver_of(body) &&
            !(body->model->data.elastic_nodes.at[slot / KN_BLOCK].mass[slot % KN_BLOCK] > 0))
            continue;
        kn_constraint c = {{kn_node_side(body, slot)}, (uint64_t)KN_A_SUPPORT << 32 | slot};
        if (kn_solver_of(body)) c.force = kn_scale(kn_get(kn_solver_of(body)->support, slot), unit);
        kn_vec velocity = kn_xyz(body->velocity[slot]);
        float height =
            body->position[slot].y - step.ground_height - kn_model_skin(body->model, slot);
        if (body->is_pinned && body->anchor[slot].w > 0) {
            c.bias = kn_sub(kn_xyz(body->position[slot]), kn_xyz(body->anchor[slot]));
            c.friction = 1e18f;
        } else if (step.ground && (c.force.y > 0 || height + s.seconds * kn_min(velocity.y, 0) <
                                                        KN_NEAR * kn_spacing(body))) {
            c.normal = kn_axis(1);
            c.bias.y = kn_max(height, -KN_FASTEST_RISE * s.seconds);
            c.friction = kn_length((kn_vec){velocity.x, 0, velocity.z}) > creep
                             ? step.ground->sliding_friction
                             : step.ground->static_friction;
        } else {
            continue;
        }
        kn_add_constraint(&s, &c);
    }
}
