/* Pins hold nodes where they started, in a frame that a host may move. A host may also pin or
 * release single nodes. */
#include "direction/direction.h"
#include "direction/timeline.h"

void kn_start_place(const kn_body *body, const kn_pose_blend *keyed, uint32_t slot,
                    double place[3]) {
    const kn_model_data *data = &body->model->data;
    uint32_t block = slot / KN_BLOCK, lane = slot % KN_BLOCK;
    const kn_lanes *from =
                       data->start.count ? data->start.at[block].xyz : data->nodes.at[block].rest,
                   *to = from;
    if (!data->start.count && keyed->from) {
        from = keyed->from[block].xyz;
        to = keyed->to[block].xyz;
    }
    for (int i = 0; i < 3; i++)
        place[i] = from[i][lane] + (double)keyed->share * (to[i][lane] - from[i][lane]);
}

static bool is_hosted(const kn_quad *anchor) {
    return anchor->w == KN_HOST_PINNED || anchor->w == KN_HOST_RELEASED;
}

static void place_pin(kn_body *body, const kn_stored_pin *stored, const kn_pin_state *pin) {
    kn_pose_blend keyed = kn_pose_at(&body->model->data, body->spawned_as.time_offset);
    double center[3];
    kn_place_center(body->model, pin->position, pin->rotation, center);
    for (uint32_t i = 0; i < stored->count; i++) {
        uint32_t slot = body->model->data.pin_slots.at[stored->first + i];
        if (is_hosted(&body->anchor[slot])) continue;
        double start[3], place[3];
        kn_start_place(body, &keyed, slot, start);
        kn_rotate(pin->rotation, start, place);
        for (int k = 0; k < 3; k++) place[k] += center[k] - body->origin[k];
        body->anchor[slot] =
            (kn_quad){(float)place[0], (float)place[1], (float)place[2], KN_SCENE_PINNED};
    }
}

void kn_body_place_anchors(kn_body *body) {
    const kn_model_data *data = &body->model->data;
    body->anchors_are_stale = body->is_pinned = false;
    for (uint32_t i = 0; i < data->pin_slots.count; i++)
        if (!is_hosted(&body->anchor[data->pin_slots.at[i]]))
            body->anchor[data->pin_slots.at[i]].w = 0;
    for (uint32_t i = 0; i < data->pins.count; i++)
        if (body->pins[i].held) place_pin(body, &data->pins.at[i], &body->pins[i]);
    for (uint32_t i = 0; i < kn_pinnable_count(body) && !body->is_pinned; i++)
        body->is_pinned = body->anchor[kn_pinnable_slot(body, i)].w > 0;
}

kn_status kn_body_move_pin(kn_world *world, kn_body_id id, uint32_t pin, const double position[3],
                           const float rotation[4]) {
    kn_body *body = kn_find_and_wake(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (pin >= body->model->info.pin_count || !kn_is_place(position)) return KN_ERROR_ARGUMENT;
    if (!kn_material_of(body)->has_free_nodes) return KN_ERROR_UNSUPPORTED;
    kn_pin_state moved = body->pins[pin];
    if (rotation) {
        memcpy(moved.rotation, rotation, sizeof moved.rotation);
        if (!kn_normalize_rotation(moved.rotation)) return KN_ERROR_ARGUMENT;
    }
    memcpy(moved.position, position, sizeof moved.position);
    moved.held = true;
    body->pins[pin] = moved;
    body->anchors_are_stale = true;
    return KN_OK;
}

kn_status kn_body_release_pin(kn_world *world, kn_body_id id, uint32_t pin) {
    kn_body *body = kn_find_and_wake(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (pin >= body->model->info.pin_count) return KN_ERROR_ARGUMENT;
    if (!body->model->data.pins.at[pin].is_releasable) return KN_ERROR_UNSUPPORTED;
    body->pins[pin].held = false;
    body->anchors_are_stale = true;
    return KN_OK;
}

static kn_status find_slot(const kn_body *body, uint32_t node, uint32_t *slot) {
    if (!body) return KN_ERROR_NO_BODY;
    if (!kn_has_free_nodes(body)) return KN_ERROR_UNSUPPORTED;
    if (node >= body->model->info.node_count) return KN_ERROR_ARGUMENT;
    *slot = body->model->data.slots.at[node];
    return KN_OK;
}

static kn_status set_anchor(kn_world *world, uint32_t entry, uint32_t slot, kn_quad anchor) {
    kn_body *body = world->entries[entry].body;
    body->anchor[slot] = anchor;
    body->has_host_pins = body->anchors_are_stale = true;
    kn_wake(world, entry);
    return KN_OK;
}

kn_status kn_body_pin_node(kn_world *world, kn_body_id id, uint32_t node,
                           const double position[3]) {
    kn_body *body = kn_find_body(world, id);
    uint32_t slot;
    kn_status status = find_slot(body, node, &slot);
    if (status != KN_OK) return status;
    if (position && !kn_is_place(position)) return KN_ERROR_ARGUMENT;
    kn_vec place = position ? kn_between(body->origin, position) : kn_xyz(body->position[slot]);
    return set_anchor(world, id.index, slot, kn_quad_of(place, KN_HOST_PINNED));
}

kn_status kn_body_release_node(kn_world *world, kn_body_id id, uint32_t node) {
    kn_body *body = kn_find_body(world, id);
    uint32_t slot;
    kn_status status = find_slot(body, node, &slot);
    if (status != KN_OK) return status;
    if (kn_material_of(body)->is_fixed && kn_material_of(body)->is_fixed(body, slot))
        return KN_ERROR_UNSUPPORTED;
    return set_anchor(world, id.index, slot, (kn_quad){.w = KN_HOST_RELEASED});
}

void kn_measure_pin_loads(kn_body *body) {
    const kn_model *model = body->model;
    const kn_model_data *data = &model->data;
    for (uint32_t i = 0; i < data->pins.count; i++) {
        kn_pin_state *pin = &body->pins[i];
        kn_vec offset = kn_between(pin->position, body->origin);
        pin->load = (kn_spatial){0};
        for (uint32_t k = 0; k < data->pins.at[i].count && pin->held; k++) {
            uint32_t slot = data->pin_slots.at[data->pins.at[i].first + k];
            if (is_hosted(&body->anchor[slot])) continue;
            pin->load = kn_add_load(
                pin->load, kn_add(offset, kn_xyz(body->anchor[slot])),
                kn_scale(kn_xyz(body->pin_reaction[slot]),
                         1 / (kn_model_inverse_mass(model, slot) * (float)body->seconds)));
        }
    }
    for (uint32_t i = 0; i < kn_pinnable_count(body); i++)
        body->pin_reaction[kn_pinnable_slot(body, i)] = (kn_quad){0};
}

kn_status kn_body_read_pin_load(const kn_world *world, kn_body_id id, uint32_t pin, float force[3],
                                float torque[3]) {
    const kn_body *body = kn_find_body(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (pin >= body->model->info.pin_count) return KN_ERROR_ARGUMENT;
    return kn_has_free_nodes(body) ? kn_write_load(body->pins[pin].load, force, torque)
                                   : KN_ERROR_UNSUPPORTED;
}
