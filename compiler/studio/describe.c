#include "studio/describe.h"
#include "base/arena.h"

#include <string.h>

enum { SAMPLED_KEYS = 8 };

json_t *json_text(const char *text) {
    json_t *sound = json_string(text);
    if (sound) return sound;
    arena scratch = {0};
    char *plain = arena_print(&scratch, "%s", text);
    for (char *c = plain; *c; c++)
        if (*c & 0x80) *c = '?';
    sound = json_string(plain);
    arena_free(&scratch);
    return sound;
}

static json_t *as_json(const value *v) {
    if (!v || v->form == VALUE_FUNCTION) return json_null();
    if (v->form == VALUE_NUMBER) return isfinite(v->number) ? json_real(v->number) : json_null();
    if (v->form == VALUE_TEXT) return json_text(v->text);
    json_t *all = v->form == VALUE_LIST ? json_array() : json_object();
    for (uint32_t i = 0; i < v->count; i++)
        if (v->form == VALUE_LIST) json_array_append_new(all, as_json(v->items[i]));
        else json_object_set_new(all, v->names[i], as_json(v->items[i]));
    return all;
}

/* A function becomes keys, so that there is something to drag. */
static json_t *describe_channel(script *s, const value *channel, double period) {
    if (!channel || channel->form != VALUE_FUNCTION) return as_json(channel);
    json_t *keys = json_array();
    for (int i = 0; i < SAMPLED_KEYS; i++) {
        double time = period * i / SAMPLED_KEYS, ratio;
        fault unused;
        bool is_sound = script_call(s, channel, (signature){"a graph", 1, 1, 0.1, 10}, &time, 1,
                                    &ratio, &unused);
        json_array_append_new(keys, json_pack("[f, f]", time, is_sound ? ratio : 1));
    }
    return keys;
}

static json_t *describe_muscle(script *s, const value *muscle) {
    const value *graph = field(muscle, "graph");
    double period = number_field(graph, "period");
    return json_pack("{s:f, s:f, s:o, s:o, s:o}", "speed", number_field(muscle, "speed"), "period",
                     period, "along", describe_channel(s, field(graph, "along"), period), "through",
                     describe_channel(s, field(graph, "through"), period), "across",
                     describe_channel(s, field(graph, "across"), period));
}

/* A field that is not one number or word is `true`: it is there, and no dial can show it. */
static json_t *describe_material(const value *material) {
    json_t *described = json_object();
    for (uint32_t i = 0; material && i < material->count; i++) {
        const value *v = material->items[i];
        json_object_set_new(described, material->names[i],
                            v->form == VALUE_NUMBER || v->form == VALUE_TEXT ? as_json(v)
                                                                             : json_true());
    }
    return described;
}

/* The names of the fields that it has, since some of them rule out others. */
static json_t *list_fields(const value *body) {
    json_t *names = json_array();
    for (uint32_t i = 0; i < body->count; i++) {
        const value *v = body->items[i];
        bool is_empty =
            v->form == VALUE_NUMBER ? v->number == 0 : v->form == VALUE_LIST && !v->count;
        if (!is_empty) json_array_append_new(names, json_text(body->names[i]));
    }
    return names;
}

static json_t *describe_body(script *s, const value *body) {
    const value *muscles = field(body, "muscles"), *gait = field(body, "gait"),
                *shape = field(body, "shape");
    json_t *described = json_array();
    for (uint32_t i = 0; muscles && i < muscles->count; i++)
        json_array_append_new(described, describe_muscle(s, muscles->items[i]));
    return json_pack("{s:o, s:o, s:o, s:o, s:o, s:b}", "muscles", described, "trajectory",
                     as_json(field(body, "trajectory")), "material",
                     describe_material(field(body, "material")), "has", list_fields(body),
                     "gait_file", as_json(gait ? field(gait, "file") : NULL), "is_woven",
                     shape && is_a(shape, "weave"));
}

json_t *describe_scene(script *s) {
    const value *scene = script_scene(s), *bodies = field(scene, "bodies");
    json_t *described = json_array();
    for (uint32_t i = 0; i < bodies->count; i++)
        json_array_append_new(described, describe_body(s, bodies->items[i]));
    return json_pack("{s:o, s:o, s:o, s:o, s:o}", "presets", as_json(field(scene, "presets")),
                     "sliders", as_json(field(scene, "sliders")), "file",
                     as_json(field(scene, "edits")), "edits", as_json(field(scene, "edited")),
                     "bodies", described);
}
