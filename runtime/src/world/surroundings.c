/* A world's gravity, wind and water, which start as its scene's. */
#include "world/world.h"

#define FIERCEST 1e9 /* of any of their numbers but the water's level */

/* A scene's defaults, for a host that only turns them on. */
#define PLATE_DRAG 1.2f
#define AIR_DENSITY 1.2f /* kg/m^3 */
#define WATER_DENSITY 1000.f

static void take_surroundings(kn_world *world, const kn_surroundings *s) {
    const kn_scene_data *data = &world->blob->data;
    world->surroundings = *s;
    world->water = (kn_stored_water){s->water_level, s->water_density, s->water_drag};
    kn_store(world->water.flow, kn_vec_of(s->flow));
    world->wind = data->wind.count ? *data->wind.at : (kn_stored_wind){0};
    world->wind.drag = world->still_air.drag = s->air_density;
    kn_store(world->wind.velocity, kn_vec_of(s->wind));
    for (kn_stored_gust *gust = world->wind.gusts; gust < world->wind.gusts + KN_GUSTS; gust++)
        kn_store(gust->sway, kn_scale(kn_vec_of(gust->sway), s->gusts));
}

void kn_reset_surroundings(kn_world *world) {
    const kn_scene_data *data = &world->blob->data;
    kn_surroundings s = {sizeof s,
                         .has_wind = data->wind.count > 0,
                         data->water.count > 0,
                         .gusts = 1,
                         AIR_DENSITY * PLATE_DRAG,
                         WATER_DENSITY,
                         .water_drag = PLATE_DRAG};
    kn_store(s.gravity, kn_vec_of(world->blob->info.gravity));
    if (s.has_wind) {
        kn_store(s.wind, kn_vec_of(data->wind.at->velocity));
        s.air_density = data->wind.at->drag;
    }
    if (s.has_water) {
        kn_store(s.flow, kn_vec_of(data->water.at->flow));
        s.water_density = data->water.at->density;
        s.water_level = data->water.at->level;
        s.water_drag = data->water.at->drag;
    }
    take_surroundings(world, &s);
}

static void serialize(kn_archive *t, kn_surroundings *s) {
    KN_SERIALIZE(t, s->gravity);
    kn_serialize_flag(t, &s->has_wind);
    kn_serialize_flag(t, &s->has_water);
    KN_SERIALIZE(t, s->wind);
    KN_SERIALIZE(t, s->gusts);
    KN_SERIALIZE(t, s->air_density);
    KN_SERIALIZE(t, s->water_density);
    KN_SERIALIZE(t, s->water_level);
    KN_SERIALIZE(t, s->water_drag);
    KN_SERIALIZE(t, s->flow);
}

void kn_serialize_surroundings(kn_archive *t, kn_world *world) {
    if (t->in) kn_reset_surroundings(world);
    kn_surroundings s = world->surroundings;
    if (t->version >= 3) serialize(t, &s);
    if (t->in) take_surroundings(world, &s);
}

static bool is_sound(const kn_surroundings *s) {
    const float sizes[] = {s->gusts, s->air_density, s->water_density, s->water_drag};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
        if (!(sizes[i] >= 0 && sizes[i] <= FIERCEST)) return false;
    return kn_floats_within(s->gravity, 3, FIERCEST) && kn_is_motion(s->wind) &&
           kn_is_motion(s->flow) && kn_within(s->water_level, 1e30);
}

static bool are_same(kn_surroundings a, kn_surroundings b) {
    char packed[2][sizeof a] = {{0}};
    serialize(&(kn_archive){.out = packed[0]}, &a);
    serialize(&(kn_archive){.out = packed[1]}, &b);
    for (size_t i = 0; i < sizeof a; i++)
        if (packed[0][i] != packed[1][i]) return false;
    return true;
}

kn_status kn_world_read_surroundings(const kn_world *world, kn_surroundings *surroundings) {
    return world && kn_write_sized(surroundings, &world->surroundings, sizeof *surroundings,
                                   KN_SIZE_THROUGH(kn_surroundings, flow))
               ? KN_OK
               : KN_ERROR_ARGUMENT;
}

kn_status kn_world_set_surroundings(kn_world *world, const kn_surroundings *surroundings) {
    if (!world) return KN_ERROR_ARGUMENT;
    kn_drop_destroyed(world);
    kn_surroundings s = world->surroundings;
    if (!kn_read_sized(&s, sizeof s, surroundings, KN_SIZE_THROUGH(kn_surroundings, flow)) ||
        !is_sound(&s))
        return KN_ERROR_ARGUMENT;
    if (are_same(s, world->surroundings)) return KN_OK;
    take_surroundings(world, &s);
    for (uint32_t i = 0; i < world->entry_count; i++) {
        kn_body *body = world->entries[i].body;
        if (body && !kn_is_put_to_sleep(body)) kn_wake(world, i);
        kn_stir(world, i); /* gravity is in its extent */
    }
    const kn_colliders *all = kn_colliders_of(world);
    for (uint32_t i = 0; i < all->mobile_count; i++) all->at[all->mobile[i]].rest.still_steps = 0;
    return KN_OK;
}
