/* What a host can do to a puppet, and read from it. */
#include "body/registry.h"
#include "material/puppet/puppet.h"

kn_status kn_body_move_handle(kn_world *world, kn_body_id id, uint32_t handle,
                              const double position[3]) {
    kn_body *body;
    kn_status status = kn_find_body_of(world, id, KN_MATERIAL_PUPPET, &body);
    if (status != KN_OK) return status;
    if (handle >= body->model->info.handle_count ||
        (position && !kn_doubles_within(position, 3, KN_MAX_DISTANCE)))
        return KN_ERROR_ARGUMENT;
    kn_handle *h = &kn_puppet_of(body)->handles[handle];
    h->is_hosted = position != NULL;
    body->rest.still_steps = 0;
    if (position) h->hosted_place = kn_puppet_local(body, position);
    return KN_OK;
}

kn_status kn_body_act(kn_world *world, kn_body_id id, kn_action action) {
    kn_body *body;
    kn_status status = kn_find_body_of(world, id, KN_MATERIAL_PUPPET, &body);
    if (status != KN_OK) return status;
    if ((unsigned)action > KN_ACTION_PRESS) return KN_ERROR_ARGUMENT;
    kn_puppet_act(body, action);
    return KN_OK;
}

static void write_place(const kn_body *body, const kn_target *target, size_t index, kn_vec local) {
    kn_vec rotated = kn_rotate_vec(body->spawned_as.rotation, local);
    kn_write_position(target, index, &(kn_quad){rotated.x, rotated.y, rotated.z, 0});
}

kn_status kn_body_read_handles(const kn_world *world, kn_body_id id, const kn_output *output) {
    kn_body *body;
    kn_target target;
    kn_status status = kn_find_body_of(world, id, KN_MATERIAL_PUPPET, &body);
    if (status != KN_OK) return status;
    status = kn_read_output(body, output, KN_HANDLES, &target);
    if (status != KN_OK) return status;
    for (uint32_t i = 0; i < body->model->info.handle_count && target.positions; i++)
        write_place(body, &target, i, kn_puppet_of(body)->handles[i].place);
    return KN_OK;
}

/* A normal group is the vertices that share a place and a baked normal. Its triangles show how the
 * surface there has turned, and that turn is given to the baked normal. */
static void write_normals(const kn_body *body, const kn_target *target) {
    const kn_model_data *data = &body->model->data;
    const kn_puppet *p = kn_puppet_of(body);
    const uint32_t *slots = data->vertex_slots.at, *groups = data->normal_groups.at;
    memset(p->normal_sums, 0, data->group_normals.count * sizeof *p->normal_sums);
    for (uint32_t i = 0; i < data->triangles.count; i++) {
        const uint32_t *corner = data->triangles.at[i].corner;
        kn_vec a = kn_get(p->places, slots[corner[0]]);
        kn_vec area = kn_cross(kn_sub(kn_get(p->places, slots[corner[1]]), a),
                               kn_sub(kn_get(p->places, slots[corner[2]]), a));
        for (int k = 0; k < 3; k++)
            p->normal_sums[groups[corner[k]]] = kn_add(p->normal_sums[groups[corner[k]]], area);
    }
    for (uint32_t i = 0; i < data->vertex_slots.count; i++) {
        const float *baked = data->group_normals.at[groups[i]].xyz;
        kn_vec from = {baked[0], baked[1], baked[2]}, to = kn_unit(p->normal_sums[groups[i]], from),
               normal = kn_get(data->normals.at, i);
        kn_vec half = kn_add(from, to); /* two reflections make the shortest turn */
        normal = kn_sub(normal,
                        kn_scale(half, 2 * kn_dot(normal, half) / (kn_dot(half, half) + 1e-12f)));
        normal = kn_unit(kn_sub(normal, kn_scale(to, 2 * kn_dot(normal, to))), to);
        normal = kn_rotate_vec(body->spawned_as.rotation, normal);
        memcpy(target->normals + i * target->normal_stride, &normal, sizeof normal);
    }
}

void kn_puppet_skin(const kn_body *body, const kn_target *target) {
    const kn_model_data *data = &body->model->data;
    for (uint32_t i = 0; i < data->vertex_slots.count && target->positions; i++)
        write_place(body, target, i, kn_get(kn_puppet_of(body)->places, data->vertex_slots.at[i]));
    if (target->normals) write_normals(body, target);
}
