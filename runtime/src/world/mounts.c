/* Carries the pins that ride on bones and on colliders. A pin keeps the place on its carrier that
 * it had at frame 0; on a bone of its own body, it keeps its place in the rest pose. */
#include "body/kernels.h"
#include "direction/rig/rig.h"
#include "world/world.h"

/* What has taken a carrier from where it began to where it is, from and to two origins. */
typedef struct ride {
    kn_affine map;
    double from[3], to[3];
    bool is_cut;
} ride;

static kn_affine turn_of(const float rotation[4]) {
    kn_transform t = {.scale = {1, 1, 1}};
    memcpy(t.rotation, rotation, sizeof t.rotation);
    return kn_affine_from(&t);
}

static bool ride_collider(const kn_world *world, uint32_t index, ride *r) {
    const kn_scene_data *data = &world->blob->data;
    const kn_collider *c = kn_find_collider(world, kn_world_scene_collider(world, index));
    if (!c) return false;
    const kn_pose *first = &data->collider_poses.at[data->colliders.at[index].first_pose];
    kn_affine then = turn_of(first->rotation), now = turn_of(c->def.rotation);
    r->map = kn_affine_between(&then, &now);
    memcpy(r->from, first->position, sizeof r->from);
    memcpy(r->to, c->def.position, sizeof r->to);
    r->is_cut = c->has_jumped;
    return true;
}

static bool ride_bone(const kn_body *carrier, uint32_t bone, const kn_body *rider, ride *r) {
    if (!carrier || !carrier->rig || bone >= carrier->model->data.bones.count) return false;
    const kn_body_def *def = &carrier->spawned_as;
    kn_affine then = turn_of(def->rotation);
    if (carrier == rider) kn_place_center(carrier->model, def->position, def->rotation, r->from);
    else then = kn_played_bone(carrier, def->time_offset, bone, r->from);
    r->map = kn_affine_between(&then, carrier == rider ? &carrier->rig->moves[bone]
                                                       : &carrier->rig->posed.bones[bone]);
    memcpy(r->to, carrier->rig->origin, sizeof r->to);
    r->is_cut = carrier != rider && carrier->rig->is_cut;
    return true;
}

/* True if it has moved. */
static bool carry_pin(kn_body *body, kn_pin_state *pin, const ride *r) {
    const kn_body_def *def = &body->spawned_as;
    kn_pin_state was = *pin;
    kn_vec axes[3];
    for (int i = 0; i < 3; i++)
        axes[i] =
            kn_unit(kn_map_vector(&r->map, kn_rotate_vec(def->rotation, kn_axis(i))), kn_axis(i));
    memcpy(pin->rotation, def->rotation, sizeof pin->rotation);
    kn_body_kernels_for(body->isa)->fit_rotation(axes, pin->rotation);
    kn_shift(pin->position, r->to, kn_map_point(&r->map, kn_between(r->from, def->position)));

    double before[3], after[3];
    kn_place_center(body->model, was.position, was.rotation, before);
    kn_place_center(body->model, pin->position, pin->rotation, after);
    bool has_moved = kn_length(kn_between(before, after)) > 0;
    for (int i = 0; i < 4; i++) has_moved |= was.rotation[i] != pin->rotation[i];

    body->anchors_are_stale |= has_moved;
    if (r->is_cut && !body->rig && pin == body->pins)
        for (int i = 0; i < 3; i++) body->origin[i] += after[i] - before[i];
    return has_moved;
}

void kn_move_mounts(const kn_world *world) {
    const kn_scene_data *data = &world->blob->data;
    for (uint32_t i = 0; i < data->mounts.count; i++) {
        const kn_stored_mount *m = &data->mounts.at[i];
        kn_body *body = kn_find_body(world, kn_world_scene_body(world, m->body));
        ride r = {0};
        if (!kn_has_free_nodes(body) || m->pin >= body->model->info.pin_count ||
            !body->pins[m->pin].held)
            continue;
        bool is_carried =
            m->bone == KN_NONE
                ? ride_collider(world, m->carrier, &r)
                : ride_bone(kn_find_body(world, kn_world_scene_body(world, m->carrier)), m->bone,
                            body, &r);
        if (is_carried && carry_pin(body, &body->pins[m->pin], &r)) kn_wake(world, m->body);
    }
    for (uint32_t i = 0; i < data->mounts.count; i++) {
        const kn_stored_mount *m = &data->mounts.at[i];
        kn_collider *c = m->bone == KN_NONE
                             ? kn_find_collider(world, kn_world_scene_collider(world, m->carrier))
                             : NULL;
        if (c) c->has_jumped = false;
    }
}
