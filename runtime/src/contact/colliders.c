/* Places the scene's colliders and the bones of its hands, and moves all colliders from step to
 * step. */
#include "contact/contact.h"
#include "contact/kernels.h"

#define GIRTH 0.095f /* a finger's radius over the palm's length */
#define SKIN_FRICTION 1.0f

enum { MIDDLE_KNUCKLE = 9, RIGID_CONTACTS = 256 };

/* Corner i of a box has bit k set where it is on the high side of axis k. */
static void describe_box(kn_colliders *all) {
    static const uint8_t corners[12][3] = {{0, 4, 6}, {0, 6, 2}, {1, 3, 7}, {1, 7, 5},
                                           {0, 1, 5}, {0, 5, 4}, {2, 6, 7}, {2, 7, 3},
                                           {0, 2, 3}, {0, 3, 1}, {4, 5, 7}, {4, 7, 6}};
    uint32_t scratch[8 + 36];
    for (int face = 0; face < KN_BLOCK; face++)
        for (int k = 0; k < 3; k++)
            all->box_faces.corners[k].link[face] =
                corners[face < 12 ? face : 11][k] * (uint32_t)sizeof(kn_quad);
    kn_find_twins(&(kn_bvh){NULL, &all->box_faces, {NULL, 12}, all->box_twins}, 8, scratch);
}

static kn_collider_def def_of(const kn_scene_data *data, uint32_t index) {
    const kn_stored_collider *stored = &data->colliders.at[index];
    kn_collider_def def = {sizeof def, (kn_shape)stored->shape, .friction = stored->friction,
                           stored->groups, stored->meets};
    memcpy(def.half, stored->half, sizeof def.half);
    memcpy(def.color, stored->color, sizeof def.color);
    if (stored->shape == KN_SHAPE_GROUND && data->ground.count)
        def.static_friction = data->ground.at->static_friction;
    if (!data->collider_dynamics.count) return def;
    const kn_stored_dynamics *more = &data->collider_dynamics.at[index];
    def.static_friction = more->static_friction;
    def.mass = more->mass;
    memcpy(def.inertia, more->inertia, sizeof def.inertia);
    memcpy(def.velocity, more->velocity, sizeof def.velocity);
    memcpy(def.spin, more->spin, sizeof def.spin);
    return def;
}

static void lay_out_scene_collider(kn_arena *from, const kn_world_def *def, uint32_t index,
                                   kn_colliders *all, uint32_t *scratch) {
    const kn_scene_data *data = &def->blob->data;
    const kn_stored_collider *stored = &data->colliders.at[index];
    kn_collider c = {def_of(data, index), .generation = 1, .is_used = true,
                     .point_count = stored->triangle_count ? stored->point_count : 0};
    uint32_t faces = c.bvh.tree.count = stored->triangle_count;
    c.bvh.tree.boxes =
        kn_arena_take(from, faces ? kn_box_blocks_for(faces) : 0, sizeof(kn_box_block));
    c.bvh.twins = kn_arena_take(from, faces, 3 * sizeof *c.bvh.twins);
    kn_lay_out_party(from, kn_has_mass(&c) ? RIGID_CONTACTS : 0, &c.party);
    if (!from->memory) return;
    if (faces) {
        c.bvh.points = data->collider_points.at + stored->first_point;
        c.bvh.faces = data->collider_faces.at + stored->first_block;
        kn_find_twins(&c.bvh, c.point_count, scratch);
        kn_contact_kernels_for(def->isa)->fit_bvh(&c.bvh);
        c.bounds = kn_box_of_points(c.bvh.points, c.point_count);
    }
    if (kn_has_mass(&c)) all->loose[all->loose_count++] = index;
    if (c.def.shape == KN_SHAPE_GROUND) all->ground = index;
    all->at[index] = c;
}

void kn_lay_out_colliders(kn_arena *from, const kn_world_def *def, kn_colliders *all) {
    const kn_scene_data *data = &def->blob->data;
    *all = (kn_colliders){.count = data->colliders.count + KN_HAND_BONES * data->gloves.count +
                                   def->collider_room,
                          .ground = KN_NONE};
    all->at = kn_arena_take(from, all->count, sizeof *all->at);
    all->geometry = kn_arena_take(from, all->count, sizeof *all->geometry);
    all->loose = kn_arena_take(from, data->colliders.count, sizeof *all->loose);
    kn_lay_out_collider_tree(from, all->count, &all->tree);
    all->taken = kn_arena_take(from, all->count / 64 + 1, sizeof *all->taken);
    all->mobile = kn_arena_take(from, all->count, sizeof *all->mobile);
    all->is_listed = kn_arena_take(from, all->count, sizeof *all->is_listed);
    all->found = kn_arena_take(from, all->count, sizeof *all->found);
    for (size_t i = 0; i < 2; i++) all->keys[i] = kn_arena_take(from, all->count, sizeof(uint64_t));
    uint64_t largest = 0;
    for (uint32_t i = 0; i < data->colliders.count; i++) {
        uint64_t size =
            data->colliders.at[i].point_count + 3 * (uint64_t)data->colliders.at[i].triangle_count;
        if (size > largest) largest = size;
    }
    uint32_t *scratch = kn_arena_take(from, largest, sizeof *scratch);
    for (uint32_t i = 0; i < data->colliders.count; i++)
        lay_out_scene_collider(from, def, i, all, scratch);
    describe_box(all);
}

void kn_set_collider_pose(kn_collider *c, const kn_pose *pose, bool is_first) {
    memcpy(c->was.position, is_first ? pose->position : c->def.position, sizeof c->was.position);
    memcpy(c->was.rotation, is_first ? pose->rotation : c->def.rotation, sizeof c->was.rotation);
    c->was_half = c->def.half[1];
    c->has_moved = false;
    for (int i = 0; i < 3; i++)
        c->has_moved |= c->was.position[i] != (c->def.position[i] = pose->position[i]);
    for (int i = 0; i < 4; i++)
        c->has_moved |= c->was.rotation[i] != (c->def.rotation[i] = pose->rotation[i]);
}

/* A bone's capsule turns by the least that it can from step to step, so that it does not rub. */
static void place_bone(kn_collider *c, const kn_hand *hand, uint32_t bone, bool is_first) {
    kn_vec from = kn_vec_of(hand->joints[bone % 4 ? bone : 0]),
           to = kn_vec_of(hand->joints[bone + 1]), middle = kn_mix(from, to, 0.5f);
    if (is_first) {
        *c = (kn_collider){kn_default_collider_def(KN_SHAPE_CAPSULE), .generation = 1,
                           .is_used = true};
        c->def.friction = SKIN_FRICTION;
    }
    kn_vec before = kn_rotate_vec(c->def.rotation, kn_axis(1)),
           now = kn_unit(kn_sub(to, from), before), axis = kn_cross(before, now);
    float rotation[4] = {axis.x, axis.y, axis.z, 1 + kn_dot(before, now)};
    kn_pose pose = {{middle.x, middle.y, middle.z}};
    if (!(kn_dot(axis, axis) > 1e-10f)) memcpy(rotation, (float[]){0, 0, 0, 1}, sizeof rotation);
    kn_compose(rotation, c->def.rotation, pose.rotation);
    if (rotation[3] != 1) kn_normalize_rotation(pose.rotation);
    c->def.half[0] = GIRTH * kn_length(kn_sub(kn_vec_of(hand->joints[MIDDLE_KNUCKLE]),
                                              kn_vec_of(hand->joints[0])));
    c->def.half[1] = kn_length(kn_sub(to, from)) / 2;
    kn_set_collider_pose(c, &pose, is_first);
}

static bool is_touching_bone(const kn_world *world, uint32_t index) {
    const kn_scene_data *data = &world->blob->data;
    return index >= data->colliders.count && index < kn_first_host_collider(world) &&
           data->gloves.at[(index - data->colliders.count) / KN_HAND_BONES].touches;
}

static kn_pose pose_on_path(const kn_pose *path, kn_samples at) {
    kn_pose pose = path[at.first];
    const kn_pose *next = &path[at.second];
    if (!(at.share > 0)) return pose;
    float agreement = 0;
    for (int i = 0; i < 4; i++) agreement += pose.rotation[i] * next->rotation[i];
    for (int i = 0; i < 3; i++)
        pose.position[i] += at.share * (next->position[i] - pose.position[i]);
    for (int i = 0; i < 4; i++)
        pose.rotation[i] +=
            at.share * ((agreement < 0 ? -1.0f : 1.0f) * next->rotation[i] - pose.rotation[i]);
    kn_normalize_rotation(pose.rotation);
    return pose;
}

static void move_collider(const kn_world *world, uint32_t index, double step) {
    const kn_scene_data *data = &world->blob->data;
    kn_collider *c = &kn_colliders_of(world)->at[index];
    uint32_t bone = index - data->colliders.count;
    if (kn_has_mass(c) && step > 0) {
        memcpy(c->was.position, c->def.position, sizeof c->was.position);
        memcpy(c->was.rotation, c->def.rotation, sizeof c->was.rotation);
    } else if (c->is_hosted) {
        kn_set_collider_pose(c, &c->wanted, false);
    } else if (index < data->colliders.count) {
        const kn_stored_collider *stored = &data->colliders.at[index];
        kn_pose pose = pose_on_path(data->collider_poses.at + stored->first_pose,
                                    kn_samples_at(step, stored->pose_count, stored->loops));
        kn_set_collider_pose(c, &pose, step == 0);
    } else if (is_touching_bone(world, index)) {
        place_bone(c, &world->gloves[bone / KN_HAND_BONES].hand, bone % KN_HAND_BONES,
                   world->info.step_count == 0);
    }
}

void kn_move_colliders(kn_world *world, double step) {
    const kn_colliders *all = kn_colliders_of(world);
    kn_tidy_mobile_colliders(world);
    for (uint32_t i = 0; i < (step > 0 ? all->mobile_count : kn_first_host_collider(world)); i++) {
        uint32_t index = step > 0 ? all->mobile[i] : i;
        move_collider(world, index, step);
        if (step == 0 || !kn_has_mass(&all->at[index])) kn_index_collider(world, index);
    }
}

void kn_index_landed_colliders(const kn_world *world) {
    const kn_colliders *all = kn_colliders_of(world);
    for (uint32_t i = 0; i < all->mobile_count; i++)
        if (kn_has_mass(&all->at[all->mobile[i]])) kn_index_collider(world, all->mobile[i]);
}
