/* Writes a body's state into the host's buffers. */
#include "support.h"
#include "world.h"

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
    kn_body *body = kn_world_find(world, id);
    kn_target target;
    if (!body) return KN_ERROR_NO_BODY;
    if (!kn_read_output(body, output, &target)) return KN_ERROR_ARGUMENT;
    if (body->puppet) kn_puppet_skin(body, &target);
    else if (body->tet_frames) world->kernels->tessellate(body, &target);
    else world->kernels->skin(body, &target);
    return KN_OK;
}

kn_status kn_body_read_nodes(const kn_world *world, kn_body_id id, const kn_output *output) {
    const kn_body *body = kn_world_find(world, id);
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
    const kn_body *body = kn_world_find(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (center)
        for (int i = 0; i < 3; i++) center[i] = body->origin[i] + body->center[i];
    if (velocity) mean_velocity(body, velocity);
    return KN_OK;
}

const kn_solve_info *kn_body_describe_solve(const kn_world *world, kn_body_id id) {
    const kn_body *body = kn_world_find(world, id);
    return body && body->solver ? &body->solver->info : NULL;
}

static void read_fiber(const kn_body *body, uint32_t muscle, uint32_t slot, float fiber[4]) {
    uint32_t block = slot / KN_BLOCK, lane = slot % KN_BLOCK;
    const kn_lanes *along = kn_model_muscle_block(body->model, muscle, slot)->along;
    double stretched[3] = {0}, turned[3], square = 0;
    float rotation[4];
    for (int i = 0; i < 4; i++) rotation[i] = body->turn[block].xyzw[i][lane];
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++)
            stretched[i] += (double)body->stretch[block].column[j][i][lane] * along[j][lane];
        square += stretched[i] * stretched[i];
    }
    kn_rotate(rotation, stretched, turned);
    fiber[3] = kn_sqrtf((float)square);
    for (int i = 0; i < 3; i++) fiber[i] = (float)turned[i] / fiber[3];
}

kn_status kn_body_read_fibers(const kn_world *world, kn_body_id id, uint32_t muscle, void *fibers,
                              size_t stride) {
    const kn_body *body = kn_world_find(world, id);
    float fiber[4];
    if (!body) return KN_ERROR_NO_BODY;
    if (muscle >= body->model->info.muscle_count || !fibers ||
        !kn_settle_stride(&stride, sizeof fiber))
        return KN_ERROR_ARGUMENT;
    for (uint32_t node = 0; node < body->model->info.node_count; node++) {
        read_fiber(body, muscle, body->model->data.slots.at[node], fiber);
        memcpy((char *)fibers + node * stride, fiber, sizeof fiber);
    }
    return KN_OK;
}
