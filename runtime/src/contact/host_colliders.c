/* What a host can do to colliders, and read from them. */
#include "contact/contact.h"

kn_collider *kn_find_collider(const kn_world *world, kn_collider_id id) {
    kn_collider *c = world && id.index < kn_colliders_of(world)->count
                         ? &kn_colliders_of(world)->at[id.index]
                         : NULL;
    return c && c->is_used && c->generation == id.generation ? c : NULL;
}

static bool read_pose(const double position[3], const float rotation[4], kn_pose *pose) {
    if (!position) return false;
    memcpy(pose->position, position, sizeof pose->position);
    memcpy(pose->rotation, rotation, sizeof pose->rotation);
    return kn_doubles_within(position, 3, KN_MAX_DISTANCE) && kn_normalize_rotation(pose->rotation);
}

static bool is_motion(const float vector[3]) {
    return !vector || kn_floats_within(vector, 3, 1e9);
}

static bool is_sound_def(const kn_collider_def *def) {
    bool is_sound = kn_floats_within(def->half, 3, 1e9) &&
                    kn_floats_within(def->inertia, 3, 1e30) && is_motion(def->velocity) &&
                    is_motion(def->spin);
    for (int i = 0; i < 3; i++) is_sound &= def->half[i] >= 0 && def->inertia[i] >= 0;
    return is_sound && def->friction >= 0 && def->friction <= 1e3f && def->static_friction >= 0 &&
           def->static_friction <= 1e3f &&
           (def->mass == 0 ||
            (def->mass >= 1e-12f && def->mass <= 1e18f && def->shape != KN_SHAPE_PLANE));
}

static void wake_round(const kn_world *world, const kn_collider *c) {
    kn_extent extent = kn_collider_extent(c);
    kn_wake_near(world, &extent);
}

kn_status kn_collider_add(kn_world *world, const kn_collider_def *def, kn_collider_id *id) {
    kn_collider made = {kn_default_collider_def(KN_SHAPE_PLANE), .is_used = true,
                        .is_hosted = true};
    if (!world || !id ||
        !kn_read_sized(&made.def, sizeof made.def, def, KN_SIZE_THROUGH(kn_collider_def, color)) ||
        (unsigned)made.def.shape > KN_SHAPE_BOX ||
        !read_pose(made.def.position, made.def.rotation, &made.wanted) || !is_sound_def(&made.def))
        return KN_ERROR_ARGUMENT;
    made.def.size = sizeof made.def;
    kn_set_collider_pose(&made, &made.wanted, true);
    kn_colliders *all = kn_colliders_of(world);
    uint32_t index = kn_find_free_collider(all);
    if (index == KN_NONE) return KN_ERROR_NO_ROOM;
    made.generation = all->at[index].generation + 1;
    all->at[index] = made;
    *id = (kn_collider_id){index, made.generation};
    wake_round(world, &made);
    kn_index_collider(world, index);
    return KN_OK;
}

kn_status kn_collider_set_motion(kn_world *world, kn_collider_id id, const double position[3],
                                 const float rotation[4], const float velocity[3],
                                 const float spin[3]) {
    kn_collider *c = kn_find_collider(world, id);
    kn_pose pose;
    if (!c) return KN_ERROR_NO_BODY;
    if (!kn_has_mass(c)) return KN_ERROR_UNSUPPORTED;
    if (!read_pose(position ? position : c->def.position, rotation ? rotation : c->def.rotation,
                   &pose) ||
        !is_motion(velocity) || !is_motion(spin))
        return KN_ERROR_ARGUMENT;
    if (kn_length(kn_between(c->def.position, pose.position)) > kn_length(kn_half_size(c)) / 200) {
        c->still_steps = 0;
        wake_round(world, c);
    }
    kn_set_collider_pose(c, &pose, true);
    if (velocity) kn_store(c->def.velocity, kn_vec_of(velocity));
    if (spin) kn_store(c->def.spin, kn_vec_of(spin));
    kn_index_collider(world, id.index);
    return KN_OK;
}

kn_status kn_collider_remove(kn_world *world, kn_collider_id id) {
    kn_collider *c = kn_find_collider(world, id);
    if (!c) return KN_ERROR_NO_BODY;
    if (c->def.shape == KN_SHAPE_GROUND) return KN_ERROR_UNSUPPORTED;
    c->is_used = false;
    wake_round(world, c);
    kn_index_collider(world, id.index);
    return KN_OK;
}

kn_status kn_collider_move(kn_world *world, kn_collider_id id, const double position[3],
                           const float rotation[4]) {
    kn_collider *c = kn_find_collider(world, id);
    kn_pose pose;
    if (!c) return KN_ERROR_NO_BODY;
    if (c->def.shape == KN_SHAPE_GROUND || kn_has_mass(c)) return KN_ERROR_UNSUPPORTED;
    if (!read_pose(position, rotation ? rotation : c->def.rotation, &pose))
        return KN_ERROR_ARGUMENT;
    if (!rotation) memcpy(pose.rotation, c->def.rotation, sizeof pose.rotation);
    c->wanted = pose;
    c->is_hosted = true;
    kn_index_collider(world, id.index);
    return KN_OK;
}

kn_collider_id kn_world_scene_collider(const kn_world *world, uint32_t index) {
    return world && index < world->blob->info.collider_count ? (kn_collider_id){index, 1}
                                                             : (kn_collider_id){0};
}

kn_collider_id kn_world_find_collider(const kn_world *world, const char *name) {
    for (uint32_t i = 0; world && name && i < world->blob->info.collider_count; i++)
        if (kn_same_text(world->blob->data.colliders.at[i].name, name))
            return (kn_collider_id){i, 1};
    return (kn_collider_id){0};
}

const kn_collider_def *kn_collider_describe(const kn_world *world, kn_collider_id id) {
    const kn_collider *c = kn_find_collider(world, id);
    return c ? &c->def : NULL;
}

uint32_t kn_collider_read_triangles(const kn_world *world, kn_collider_id id, float *corners) {
    const kn_collider *c = kn_find_collider(world, id);
    uint32_t count = c ? c->bvh.tree.count : 0;
    for (uint32_t i = 0; i < 3 * count && corners; i++, corners += 3)
        kn_store(corners, kn_corner_place(&c->bvh, i / 3, i));
    return count;
}
