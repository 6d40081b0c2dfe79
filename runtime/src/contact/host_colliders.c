/* What a host can do to colliders, and read from them. */
#include "base/error.h"
#include "contact/contact.h"

kn_collider *kn_find_collider(const kn_world *world, kn_collider_id id) {
    kn_collider *c = world && id.index < kn_colliders_of(world)->count
                         ? &kn_colliders_of(world)->at[id.index]
                         : NULL;
    if (!c || !c->is_used || world->blob->is_destroyed) return NULL;
    bool is_scene_id =
        id.generation == world->first_generation && id.index < world->blob->info.collider_count;
    return c->generation == id.generation || is_scene_id ? c : NULL;
}

static bool read_pose(const double position[3], const float rotation[4], kn_pose *pose) {
    if (!position) return false;
    memcpy(pose->position, position, sizeof pose->position);
    memcpy(pose->rotation, rotation, sizeof pose->rotation);
    return kn_doubles_within(position, 3, KN_MAX_DISTANCE) && kn_normalize_rotation(pose->rotation);
}

static bool is_sound_def(const kn_collider_def *def) {
    bool is_sound = kn_floats_within(def->half, 3, 1e9) &&
                    kn_floats_within(def->inertia, 3, 1e30) && kn_is_motion(def->velocity) &&
                    kn_is_motion(def->spin);
    for (int i = 0; i < 3; i++) is_sound &= def->half[i] >= 0 && def->inertia[i] >= 0;
    return is_sound && kn_is_friction(def->friction) && kn_is_friction(def->static_friction) &&
           (def->mass == 0 ||
            (def->mass >= 1e-12f && def->mass <= 1e18f && def->shape != KN_SHAPE_PLANE &&
             def->shape != KN_SHAPE_HEIGHT_FIELD));
}

static void wake_round(const kn_world *world, const kn_collider *c) {
    kn_extent extent = kn_collider_extent(c);
    kn_wake_near(world, &extent);
}

/* ---- Adding ---- */

/* A collider on its way into a world. */
typedef struct addition {
    kn_world *world;
    kn_traps traps;
    kn_collider made;
    uint32_t index;
    kn_level_draft draft;
    kn_error error;
} addition;

/* A shape past the box's takes the place of the def's own. */
static bool begin_addition(addition *a, const kn_collider_def *def, kn_shape shape,
                           const kn_collider_id *id) {
    kn_collider *c = &a->made;
    *c = (kn_collider){kn_default_collider_def(shape), .is_used = true, .is_hosted = true};
    bool is_read =
        a->world && id &&
        kn_read_sized(&c->def, sizeof c->def, def, KN_SIZE_THROUGH(kn_collider_def, color));
    if (shape > KN_SHAPE_BOX) {
        c->def.shape = shape;
        kn_store(c->def.half, (kn_vec){0});
    }
    if (!is_read || (unsigned)c->def.shape > (unsigned)shape ||
        !read_pose(c->def.position, c->def.rotation, &c->wanted) || !is_sound_def(&c->def)) {
        kn_fail(&a->error, KN_ERROR_ARGUMENT,
                "a collider needs a world, a place for its id, and a def from "
                "kn_default_collider_def whose numbers are in range; a height field has no mass");
        return false;
    }
    if (a->world->blob->is_destroyed)
        return kn_fail(&a->error, KN_ERROR_ARGUMENT,
                       "the world's blob has been destroyed; step it first");
    c->def.size = sizeof c->def;
    kn_set_collider_pose(c, &c->wanted, true);
    a->draft.allocator = &a->world->allocator;
    a->index = kn_find_free_collider(kn_colliders_of(a->world));
    return a->index != KN_NONE || kn_fail(&a->error, KN_ERROR_NO_ROOM,
                                          "the world is full of colliders; raise collider_room");
}

static void finish_addition(addition *a, kn_collider_id *id) {
    kn_collider *c = &kn_colliders_of(a->world)->at[a->index];
    a->made.generation = kn_take_generation(a->world);
    *c = a->made;
    *id = (kn_collider_id){a->index, c->generation};
    wake_round(a->world, c);
    kn_index_collider(a->world, a->index);
}

static void measure_geometry(const kn_geometry *g, kn_collider_def *def) {
    kn_vec gyration = def->mass > 0 ? kn_solid_gyration(g) : (kn_vec){0};
    for (int i = 0; i < 3; i++) {
        def->half[i] = kn_max(-kn_part(g->bounds.low, i), kn_part(g->bounds.high, i));
        if (def->inertia[i] == 0) def->inertia[i] = def->mass * kn_part(gyration, i);
    }
}

static kn_status finish_with_draft(addition *a, bool is_drafted, kn_collider_id *id,
                                   kn_error *error) {
    kn_geometry *g =
        is_drafted ? kn_build_geometry(&a->draft, a->world->info.isa, &a->error) : NULL;
    kn_close_draft(&a->draft);
    if (!g) {
        if (error) *error = a->error;
        return kn_unmask_traps(a->traps, a->error.status);
    }
    kn_colliders_of(a->world)->geometry[a->index] = g;
    kn_set_geometry(&a->made, g);
    measure_geometry(g, &a->made.def);
    finish_addition(a, id);
    return kn_unmask_traps(a->traps, KN_OK);
}

kn_status kn_collider_add(kn_world *world, const kn_collider_def *def, kn_collider_id *id) {
    addition a = {world, kn_mask_traps()};
    if (begin_addition(&a, def, KN_SHAPE_BOX, id)) finish_addition(&a, id);
    return kn_unmask_traps(a.traps, a.error.status);
}

kn_status kn_collider_add_mesh(kn_world *world, const kn_collider_def *def, const kn_mesh_def *mesh,
                               kn_collider_id *id, kn_error *error) {
    addition a = {world, kn_mask_traps()};
    bool is_drafted =
        begin_addition(&a, def, KN_SHAPE_MESH, id) && kn_draft_mesh(&a.draft, mesh, &a.error);
    return finish_with_draft(&a, is_drafted, id, error);
}

kn_status kn_collider_add_hull(kn_world *world, const kn_collider_def *def, const kn_hull_def *hull,
                               kn_collider_id *id, kn_error *error) {
    addition a = {world, kn_mask_traps()};
    bool is_drafted =
        begin_addition(&a, def, KN_SHAPE_HULL, id) && kn_draft_hull(&a.draft, hull, &a.error);
    return finish_with_draft(&a, is_drafted, id, error);
}

kn_status kn_collider_add_height_field(kn_world *world, const kn_collider_def *def,
                                       const kn_height_field_def *field, kn_collider_id *id,
                                       kn_error *error) {
    addition a = {world, kn_mask_traps()};
    bool is_drafted = begin_addition(&a, def, KN_SHAPE_HEIGHT_FIELD, id) &&
                      kn_draft_height_field(&a.draft, field, &a.error);
    return finish_with_draft(&a, is_drafted, id, error);
}

/* ---- Changing and reading ---- */

kn_status kn_collider_set_motion(kn_world *world, kn_collider_id id, const double position[3],
                                 const float rotation[4], const float velocity[3],
                                 const float spin[3]) {
    kn_collider *c = kn_find_collider(world, id);
    kn_pose pose;
    if (!c) return KN_ERROR_NO_BODY;
    if (!kn_has_mass(c)) return KN_ERROR_UNSUPPORTED;
    if (!read_pose(position ? position : c->def.position, rotation ? rotation : c->def.rotation,
                   &pose) ||
        !kn_is_motion(velocity) || !kn_is_motion(spin))
        return KN_ERROR_ARGUMENT;
    if (kn_length(kn_between(c->def.position, pose.position)) > kn_length(kn_half_size(c)) / 200) {
        c->rest.still_steps = 0;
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
    if (!c->geometry) return KN_OK;
    kn_geometry **owned = &kn_colliders_of(world)->geometry[id.index];
    kn_destroy_geometry(*owned, &world->allocator);
    *owned = NULL;
    kn_set_geometry(c, NULL);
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

kn_status kn_collider_teleport(kn_world *world, kn_collider_id id, const double position[3],
                               const float rotation[4]) {
    kn_collider *c = kn_find_collider(world, id);
    kn_pose pose;
    if (!c) return KN_ERROR_NO_BODY;
    if (c->def.shape == KN_SHAPE_GROUND) return KN_ERROR_UNSUPPORTED;
    if (!read_pose(position, rotation ? rotation : c->def.rotation, &pose))
        return KN_ERROR_ARGUMENT;
    wake_round(world, c);
    kn_set_collider_pose(c, &pose, true);
    wake_round(world, c);
    c->wanted = pose;
    c->is_hosted = c->has_jumped = true;
    c->rest.still_steps = 0;
    kn_index_collider(world, id.index);
    return KN_OK;
}

kn_status kn_collider_change(kn_world *world, kn_collider_id id, const kn_collider_def *def) {
    kn_collider *c = kn_find_collider(world, id);
    if (!c) return KN_ERROR_NO_BODY;
    kn_collider_def given = c->def;
    if (!kn_read_sized(&given, sizeof given, def, KN_SIZE_THROUGH(kn_collider_def, color)) ||
        !kn_is_friction(given.friction) || !kn_is_friction(given.static_friction))
        return KN_ERROR_ARGUMENT;
    c->def.friction = given.friction;
    c->def.static_friction = given.static_friction;
    c->def.groups = given.groups;
    c->def.meets = given.meets;
    c->def.user_data = given.user_data;
    memcpy(c->def.color, given.color, sizeof given.color);
    c->rest.still_steps = 0;
    wake_round(world, c);
    return KN_OK;
}

kn_collider_id kn_world_scene_collider(const kn_world *world, uint32_t index) {
    return world && index < world->blob->info.collider_count
               ? (kn_collider_id){index, kn_colliders_of(world)->at[index].generation}
               : (kn_collider_id){0};
}

kn_collider_id kn_world_find_collider(const kn_world *world, const char *name) {
    for (uint32_t i = 0;
         world && name && !world->blob->is_destroyed && i < world->blob->info.collider_count; i++)
        if (kn_same_text(world->blob->data.colliders.at[i].name, name))
            return kn_world_scene_collider(world, i);
    return (kn_collider_id){0};
}

const char *kn_blob_collider_name(const kn_blob *blob, uint32_t index) {
    return blob && index < blob->info.collider_count ? blob->data.colliders.at[index].name : NULL;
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
