#include "bake/scene/gloves.h"

#include "bake/body/model.h"
#include "bake/direction/curve.h"
#include "gloves/serial.h"
#include "gloves/take.h"

#include <string.h>

enum { MOST_HANDS = 2000000 }; /* over all gloves */

typedef struct glove_baker {
    arena *memory, scratch;
    const script *script;
    fault *error;
    LIST(kn_hand) hands;
    LIST(kn_stored_tendon) tendons;
} glove_baker;

static kn_hand_def placement_at(const value *glove, vec position, vec angles) {
    kn_hand_def def = kn_default_hand_def();

    def.is_left = strcmp(field(glove, "hand")->text, "left") == 0;
    def.scale = (float)number_field(glove, "scale");
    store_floats(def.position, position);
    store_quat(def.rotation, quat_from_degrees(angles));
    return def;
}

static bool add_hands(glove_baker *g, const value *glove, const take *recorded) {
    const value *scene = script_scene(g->script), *path = field(glove, "path");
    vec position = vec_field(glove, "position"), angles = vec_field(glove, "rotation");
    curve positions = make_curve(&g->scratch, path, "position", position, 0, true),
          rotations = make_curve(&g->scratch, path, "rotation", angles, 0, true);
    double step = number_field(scene, "step"),
           end = path->count ? number_field(path->items[path->count - 1], "time") : 0;
    bool loops = recorded->seconds > 0 && number_field(field(glove, "source"), "loop") != 0;
    double steps =
        ceil(greater(greater(end, recorded->seconds), loops ? number_field(scene, "duration") : 0) /
                 step -
             1e-6);
    if (g->hands.count + steps >= MOST_HANDS)
        return FAIL(g->error, glove->where,
                    "the gloves move for over %d steps together; shorten the take", MOST_HANDS);
    for (int i = 0; i <= steps; i++) {
        float values[MOST_CHANNELS];
        double time = i * step;
        sample_take(recorded, loops ? fmod(time, recorded->seconds) : time, values);
        kn_hand_def def =
            placement_at(glove, positions.count ? knot_at(&positions, time).value : position,
                         rotations.count ? knot_at(&rotations, time).value : angles);
        kn_hand hand;
        kn_status status =
            recorded->channel_count == KN_SENSOR_COUNT
                ? kn_hand_from_angles(&hand, &def, values, KN_SENSOR_COUNT)
                : kn_hand_from_points(&hand, &def, values, recorded->channel_count / 3, 0);
        if (status != KN_OK)
            return FAIL(g->error, glove->where,
                        "its take is out of all range at %g s; check its columns and units", time);
        PUSH(g->memory, g->hands, hand);
    }
    return true;
}

static void calibrate(const value *serial, kn_stored_glove *stored) {
    const value *given = field(serial, "calibration");
    memcpy(stored->device, field(serial, "device")->text, strlen(field(serial, "device")->text));
    for (uint32_t i = 0; i < KN_SENSOR_COUNT; i++) {
        const value *pairs = field(given, kn_sensor_name(i));
        memcpy(stored->calibration[i], nominal_calibration, sizeof stored->calibration[i]);
        if (!pairs) continue;
        const value **a = pairs->items[0]->items, **b = pairs->items[1]->items;
        double gain = (b[1]->number - a[1]->number) / (b[0]->number - a[0]->number) * PI / 180;
        stored->calibration[i][0] = (float)(a[1]->number * PI / 180 - gain * a[0]->number);
        stored->calibration[i][1] = (float)gain;
    }
}

static bool bake_glove(glove_baker *g, const value *glove, uint32_t index,
                       kn_stored_glove *stored) {
    const value *source = field(glove, "source");
    take recorded = {.channel_count = KN_SENSOR_COUNT};
    if (source && is_a(source, "take") &&
        !read_take(&g->scratch,
                   path_beside(&g->scratch, script_path(g->script), field(source, "file")->text),
                   glove, &recorded, g->error))
        return blame(g->error, source->where, "kn.take");
    if (source && is_a(source, "serial")) calibrate(source, stored);
    store_name(stored->name, glove, "glove", index);
    kn_hand_def def =
        placement_at(glove, vec_field(glove, "position"), vec_field(glove, "rotation"));
    memcpy(stored->position, def.position, sizeof def.position);
    memcpy(stored->rotation, def.rotation, sizeof def.rotation);
    stored->scale = def.scale;
    stored->is_left = def.is_left;
    stored->touches = number_field(glove, "collides") != 0;
    stored->first_hand = g->hands.count;
    bool is_baked = add_hands(g, glove, &recorded);
    stored->hand_count = g->hands.count - stored->first_hand;
    return is_baked;
}

/* The schema has seen that it is there. No name means the first. */
static uint32_t index_of(const value *list, const value *name) {
    uint32_t index = 0;
    while (name && !same_value(field(list->items[index], "name"), name)) index++;
    return index;
}

static void add_tendon(glove_baker *g, uint32_t glove, const value *binding) {
    const value *bodies = field(script_scene(g->script), "bodies"),
                *sensor = field(binding, "sensor"), *angles = field(binding, "angles"),
                *gains = field(binding, "gains");
    kn_stored_tendon t = {glove, index_of(bodies, field(binding, "body"))};
    t.muscle = index_of(field(bodies->items[t.body], "muscles"), field(binding, "name"));
    for (uint32_t i = 0; i < KN_SENSOR_COUNT; i++) {
        const char *name = kn_sensor_name(i);
        bool is_grip = !strstr(name, "thumb") && (strstr(name, "_mcp") || strstr(name, "_pip"));
        t.sensors |= (uint32_t)(sensor ? strcmp(sensor->text, name) == 0 : is_grip) << i;
    }
    for (int i = 0; i < 2; i++) {
        t.angles[i] = (float)((angles ? angles->items[i]->number : 10 + 50 * i) * PI / 180);
        t.gains[i] = (float)(gains ? gains->items[i]->number : i);
    }
    PUSH(g->memory, g->tendons, t);
}

bool bake_gloves(arena *memory, const script *s, kn_scene_data *data, fault *error) {
    const value *gloves = field(script_scene(s), "gloves");
    glove_baker g = {memory, .script = s, .error = error};
    kn_stored_glove *stored = ADD_SECTION(memory, data->gloves, kn_stored_glove, gloves->count);
    bool is_baked = true;
    for (uint32_t i = 0; i < gloves->count && is_baked; i++) {
        const value *muscles = field(gloves->items[i], "muscles");
        is_baked = bake_glove(&g, gloves->items[i], i, &stored[i]);
        for (uint32_t k = 0; k < muscles->count; k++) add_tendon(&g, i, muscles->items[k]);
        arena_free(&g.scratch);
    }
    TAKE_SECTION(data->hands, g.hands);
    TAKE_SECTION(data->tendons, g.tendons);
    return is_baked;
}
