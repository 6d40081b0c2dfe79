#include "bake/scene/surroundings.h"

/* Gusts are eddies that the wind carries along. Their lengths share no common multiple, so they
 * never repeat. */
static void bake_wind(const value *wind, kn_stored_wind *stored) {
    static const struct {
        double length;
        vec way, sway;
    } eddies[KN_GUSTS] = {/* along the wind, up, and across */
                          {4.13, {{1, 0, 0}}, {{0.6, 0, 0.15}}},
                          {1.71, {{1, 0.3, 0.2}}, {{0.4, 0.1, -0.3}}},
                          {1, {{1, -0.25, 0}}, {{0, 0.1, 0.7}}},
                          {0.617, {{1, 0.45, -0.3}}, {{0.2, -0.2, 0.4}}},
                          {0.389, {{1, -0.6, 0.4}}, {{-0.15, 0.15, 0.25}}}};
    vec velocity = vec_field(wind, "velocity"), along = normalize(velocity),
        up = any_perpendicular(along);
    mat frame = {{along, up, cross(along, up)}};
    store_floats(stored->velocity, velocity);
    stored->drag = (float)(number_field(wind, "density") * number_field(wind, "drag"));
    for (int i = 0; i < KN_GUSTS; i++) {
        vec number = scale(apply(&frame, eddies[i].way),
                           1 / (eddies[i].length * number_field(wind, "size")));
        stored->gusts[i].rate = dot(number, velocity);
        store_floats(stored->gusts[i].number, number);
        store_floats(stored->gusts[i].sway, scale(apply(&frame, eddies[i].sway),
                                                  number_field(wind, "gusts") * length(velocity)));
    }
}

void bake_surroundings(arena *memory, const value *scene, kn_scene_data *data) {
    const value *colliders = field(scene, "colliders"), *water = field(scene, "water");
    for (uint32_t i = 0; i < colliders->count; i++) {
        const value *ground = colliders->items[i], *sticking = field(ground, "static_friction");
        if (!is_a(ground, "ground")) continue;
        double sliding = number_field(ground, "friction");
        *ADD_SECTION(memory, data->ground, kn_stored_ground, 1) =
            (kn_stored_ground){number_field(ground, "height"), (float)sliding,
                               (float)(sticking ? sticking->number : sliding)};
    }
    if (water) {
        kn_stored_water *stored = ADD_SECTION(memory, data->water, kn_stored_water, 1);
        stored->level = number_field(water, "level");
        stored->density = (float)number_field(water, "density");
        stored->drag = (float)number_field(water, "drag");
        store_floats(stored->flow, vec_field(water, "flow"));
    }
    if (field(scene, "wind"))
        bake_wind(field(scene, "wind"), ADD_SECTION(memory, data->wind, kn_stored_wind, 1));
}
