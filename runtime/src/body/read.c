/* Writes a body's state into the host's buffers. */
#include "body/kernels.h"
#include "body/registry.h"
#include "body/rig.h"
#include "body/sheet.h"

static uint32_t count_points(const kn_model *model, kn_points points, uint32_t detail) {
    uint32_t count = model->info.vertex_count;
    if (model->info.weave) kn_model_tessellate(model, detail, &count, NULL, NULL, NULL);
    return points == KN_VERTICES  ? count
           : points == KN_NODES   ? model->info.node_count
           : points == KN_HANDLES ? model->info.handle_count
                                  : model->data.control_points.count;
}

kn_status kn_read_output(const kn_body *body, const kn_output *given, kn_points points,
                         kn_target *target) {
    kn_output output = kn_default_output(NULL);
    if (!kn_read_sized(&output, sizeof output, given, KN_SIZE_THROUGH(kn_output, detail)))
        return KN_ERROR_ARGUMENT;
    *target = (kn_target){.positions = output.positions,
                          .normals = output.normals,
                          .position_stride = output.position_stride,
                          .normal_stride = output.normal_stride,
                          .detail = output.detail ? output.detail : body->model->weave.detail};
    if (!kn_is_place(output.origin) || output.detail > KN_MAX_DETAIL ||
        !(output.lag >= 0 && output.lag <= 1) || (output.normals && points != KN_VERTICES) ||
        !kn_settle_stride(&target->position_stride, 3 * sizeof(float)) ||
        !kn_settle_stride(&target->normal_stride, 3 * sizeof(float)))
        return KN_ERROR_ARGUMENT;
    for (int i = 0; i < 3; i++) target->offset[i] = body->origin[i] - output.origin[i];
    if (body->has_previous && !(body->rig && body->rig->frame_count)) {
        target->lag = (float)output.lag;
        target->back = kn_between(body->origin, body->previous_origin);
    }
    return output.capacity && output.capacity < count_points(body->model, points, target->detail)
               ? KN_ERROR_NO_ROOM
               : KN_OK;
}

const kn_quad *kn_lagged_places(const kn_body *body, const kn_target *target) {
    if (target->lag == 0) return body->position;
    for (uint32_t slot = 0; slot < body->model->slot_count; slot++)
        body->goal[slot] = slot < body->model->info.node_count ? kn_lagged_place(body, target, slot)
                                                               : (kn_quad){0};
    return body->goal;
}

kn_status kn_body_read_vertices(kn_world *world, kn_body_id id, const kn_output *output) {
    kn_body *body = kn_find_body(world, id);
    kn_target target;
    kn_status status = body ? kn_read_output(body, output, KN_VERTICES, &target) : KN_ERROR_NO_BODY;
    if (status != KN_OK) return status;
    kn_traps traps = kn_mask_traps();
    if (!kn_material_of(body)->has_cage) kn_material_of(body)->read_vertices(body, &target);
    else if (body->tet_frames) kn_body_kernels_for(body->isa)->tessellate(body, &target);
    else if (kn_is_sheet(body->model)) kn_skin_sheet(body, &target);
    else kn_body_kernels_for(body->isa)->skin(body, &target);
    return kn_unmask_traps(traps, KN_OK);
}

kn_status kn_body_read_nodes(const kn_world *world, kn_body_id id, const kn_output *output) {
    const kn_body *body = kn_find_body(world, id);
    kn_target target;
    kn_status status = body ? kn_read_output(body, output, KN_NODES, &target) : KN_ERROR_NO_BODY;
    if (status != KN_OK) return status;
    for (uint32_t node = 0; target.positions && node < body->model->info.node_count; node++) {
        kn_quad place = kn_lagged_place(body, &target, body->model->data.slots.at[node]);
        kn_write_position(&target, node, &place);
    }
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
    kn_status status = kn_read_output(body, output, KN_CONTROL_POINTS, &target);
    if (status == KN_OK && target.positions)
        kn_body_kernels_for(body->isa)->write_control_points(body, &target);
    return status;
}
