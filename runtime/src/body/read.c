/* Writes a body's state into the host's buffers. */
#include "body/kernels.h"
#include "body/registry.h"

bool kn_read_output(const kn_body *body, const kn_output *given, kn_target *target) {
    kn_output output = kn_default_output(NULL);
    if (!kn_read_sized(&output, sizeof output, given, KN_SIZE_THROUGH(kn_output, detail)))
        return false;
    *target = (kn_target){.positions = output.positions,
                          .normals = output.normals,
                          .position_stride = output.position_stride,
                          .normal_stride = output.normal_stride,
                          .detail = output.detail ? output.detail : body->model->weave.detail};
    for (int i = 0; i < 3; i++) target->offset[i] = body->origin[i] - output.origin[i];
    return kn_doubles_within(output.origin, 3, KN_MAX_DISTANCE) && output.detail <= KN_MAX_DETAIL &&
           kn_settle_stride(&target->position_stride, 3 * sizeof(float)) &&
           kn_settle_stride(&target->normal_stride, 3 * sizeof(float));
}

kn_status kn_body_read_vertices(kn_world *world, kn_body_id id, const kn_output *output) {
    kn_body *body = kn_find_body(world, id);
    kn_target target;
    if (!body) return KN_ERROR_NO_BODY;
    if (!kn_read_output(body, output, &target)) return KN_ERROR_ARGUMENT;
    if (!kn_material_of(body)->has_cage) kn_material_of(body)->read_vertices(body, &target);
    else if (body->tet_frames) kn_body_kernels_for(body->isa)->tessellate(body, &target);
    else kn_body_kernels_for(body->isa)->skin(body, &target);
    return KN_OK;
}

kn_status kn_body_read_nodes(const kn_world *world, kn_body_id id, const kn_output *output) {
    const kn_body *body = kn_find_body(world, id);
    kn_target target;
    if (!body) return KN_ERROR_NO_BODY;
    if (!kn_read_output(body, output, &target) || target.normals) return KN_ERROR_ARGUMENT;
    for (uint32_t node = 0; target.positions && node < body->model->info.node_count; node++)
        kn_write_position(&target, node, &body->position[body->model->data.slots.at[node]]);
    return KN_OK;
}

static void mean_velocity(const kn_body *body, float velocity[3]) {
    double mean[3] = {0};
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        double share = kn_model_mass_share(body->model, slot);
        mean[0] += share * body->velocity[slot].x;
        mean[1] += share * body->velocity[slot].y;
        mean[2] += share * body->velocity[slot].z;
    }
    for (int i = 0; i < 3; i++) velocity[i] = (float)mean[i];
}

kn_status kn_body_read_motion(const kn_world *world, kn_body_id id, double center[3],
                              float velocity[3]) {
    const kn_body *body = kn_find_body(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (center)
        for (int i = 0; i < 3; i++) center[i] = body->origin[i] + body->center[i];
    if (velocity) mean_velocity(body, velocity);
    return KN_OK;
}

const kn_solve_info *kn_body_describe_solve(const kn_world *world, kn_body_id id) {
    const kn_body *body = kn_find_body(world, id);
    return body && kn_material_of(body)->solve_info ? kn_material_of(body)->solve_info(body) : NULL;
}

kn_status kn_body_read_control_points(kn_world *world, kn_body_id id, const kn_output *output) {
    const kn_body *body = kn_find_body(world, id);
    kn_target target;
    if (!body) return KN_ERROR_NO_BODY;
    if (!body->tet_frames) return KN_ERROR_UNSUPPORTED;
    if (!kn_read_output(body, output, &target) || target.normals) return KN_ERROR_ARGUMENT;
    if (target.positions) kn_body_kernels_for(body->isa)->write_control_points(body, &target);
    return KN_OK;
}
