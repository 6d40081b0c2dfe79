/* A world's colliders: the scene's, the bones of its hands, and the host's. */
#include "contact/contact.h"
#include "contact/kernels.h"

#define GIRTH 0.095f /* a finger's radius over the palm's length */
#define SKIN_FRICTION 1.0f

enum { MIDDLE_KNUCKLE = 9 };

void kn_lay_out_colliders(kn_arena *from, const kn_blob *blob, kn_world *world) {
    const kn_scene_data *data = &blob->data;
    for (uint32_t i = 0; i < data->colliders.count; i++) {
        const kn_stored_collider *stored = &data->colliders.at[i];
        uint32_t blocks = kn_blocks_for(stored->triangle_count);
        kn_box_block *boxes =
            kn_arena_take(from, blocks ? kn_box_blocks_for(blocks) : 0, sizeof *boxes);
        if (!boxes) continue;
        kn_collider *c = &world->colliders[i];
        *c = (kn_collider){{sizeof c->def, (kn_shape)stored->shape, .friction = stored->friction,
                            stored->groups, stored->meets},
                           .generation = 1,
                           .is_used = true};
        memcpy(c->def.half, stored->half, sizeof c->def.half);
        memcpy(c->def.color, stored->color, sizeof c->def.color);
        if (!blocks) continue;
        c->bvh = (kn_bvh){data->collider_points.at + stored->first_point,
                          data->collider_faces.at + stored->first_block, blocks, boxes};
        kn_contact_kernels_for(world->info.isa)->fit_bvh(&c->bvh);
    }
}

static void set_pose(kn_collider *c, const kn_pose *pose, bool is_first) {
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
    set_pose(c, &pose, is_first);
}

static uint32_t first_of_host(const kn_world *world) {
    return world->blob->data.colliders.count + KN_HAND_BONES * world->blob->data.gloves.count;
}

void kn_world_move_colliders(kn_world *world, uint64_t step) {
    const kn_scene_data *data = &world->blob->data;
    for (uint32_t i = 0; i < world->collider_count; i++) {
        kn_collider *c = &world->colliders[i];
        uint32_t bone = i - data->colliders.count;
        if (c->is_hosted) {
            set_pose(c, &c->wanted, false);
        } else if (i < data->colliders.count) {
            const kn_stored_collider *stored = &data->colliders.at[i];
            uint64_t last = stored->pose_count - 1;
            set_pose(c,
                     &data->collider_poses
                          .at[stored->first_pose + (stored->loops ? step % stored->pose_count
                                                    : step < last ? step
                                                                  : last)],
                     step == 0);
        } else if (i < first_of_host(world) && data->gloves.at[bone / KN_HAND_BONES].touches) {
            place_bone(c, &world->gloves[bone / KN_HAND_BONES].hand, bone % KN_HAND_BONES,
                       step <= 1);
        }
    }
}

kn_collider *kn_find_collider(const kn_world *world, kn_collider_id id) {
    kn_collider *c = world && id.index < world->collider_count ? &world->colliders[id.index] : NULL;
    return c && c->is_used && c->generation == id.generation ? c : NULL;
}

static bool read_pose(const double position[3], const float rotation[4], kn_pose *pose) {
    if (!position) return false;
    memcpy(pose->position, position, sizeof pose->position);
    memcpy(pose->rotation, rotation, sizeof pose->rotation);
    return kn_doubles_within(position, 3, KN_MAX_DISTANCE) && kn_normalize_rotation(pose->rotation);
}

kn_status kn_collider_add(kn_world *world, const kn_collider_def *def, kn_collider_id *id) {
    kn_collider made = {kn_default_collider_def(KN_SHAPE_PLANE), .is_used = true,
                        .is_hosted = true};
    const kn_collider_def *own = &made.def;
    if (!world || !id ||
        !kn_read_sized(&made.def, sizeof made.def, def, KN_SIZE_THROUGH(kn_collider_def, color)) ||
        (unsigned)own->shape > KN_SHAPE_BOX ||
        !read_pose(own->position, own->rotation, &made.wanted) ||
        !kn_floats_within(own->half, 3, 1e9) || own->half[0] < 0 || own->half[1] < 0 ||
        own->half[2] < 0 || !(own->friction >= 0 && own->friction <= 1e3f))
        return KN_ERROR_ARGUMENT;
    made.def.size = sizeof made.def;
    set_pose(&made, &made.wanted, true);
    for (uint32_t i = first_of_host(world); i < world->collider_count; i++) {
        if (world->colliders[i].is_used || world->colliders[i].generation == UINT32_MAX) continue;
        made.generation = world->colliders[i].generation + 1;
        world->colliders[i] = made;
        *id = (kn_collider_id){i, made.generation};
        kn_wake_all(world);
        return KN_OK;
    }
    return KN_ERROR_NO_ROOM;
}

kn_status kn_collider_remove(kn_world *world, kn_collider_id id) {
    kn_collider *c = kn_find_collider(world, id);
    if (!c) return KN_ERROR_NO_BODY;
    if (c->def.shape == KN_SHAPE_GROUND) return KN_ERROR_UNSUPPORTED;
    c->is_used = false;
    kn_wake_all(world);
    return KN_OK;
}

kn_status kn_collider_move(kn_world *world, kn_collider_id id, const double position[3],
                           const float rotation[4]) {
    kn_collider *c = kn_find_collider(world, id);
    kn_pose pose;
    if (!c) return KN_ERROR_NO_BODY;
    if (c->def.shape == KN_SHAPE_GROUND) return KN_ERROR_UNSUPPORTED;
    if (!read_pose(position, rotation ? rotation : c->def.rotation, &pose))
        return KN_ERROR_ARGUMENT;
    if (!rotation) memcpy(pose.rotation, c->def.rotation, sizeof pose.rotation);
    c->wanted = pose;
    c->is_hosted = true;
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
    uint32_t count =
        c && c->bvh.count ? world->blob->data.colliders.at[id.index].triangle_count : 0;
    for (uint32_t i = 0; i < count && corners; i++)
        for (int k = 0; k < 3; k++, corners += 3)
            kn_store(corners,
                     kn_xyz(c->bvh.points[c->bvh.faces[i / KN_BLOCK].corners[k].link[i % KN_BLOCK] /
                                          sizeof(kn_quad)]));
    return count;
}
