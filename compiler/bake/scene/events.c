#include "bake/scene/events.h"

#include "bake/direction/curve.h"

#include <string.h>

enum { MOST_DRAGS = 5000000 };

typedef LIST(kn_quad) drag_list;

static uint32_t step_at(const value *time, double step) {
    return time ? (uint32_t)lesser(round(time->number / step), KN_NONE - 1) : KN_NONE;
}

/* The schema has seen that it is there. */
static uint32_t find_body(const kn_scene_data *data, const value *name) {
    uint32_t index = 0;
    while (name && index + 1 < data->bodies.count &&
           strcmp(data->bodies.at[index].name, name->text) != 0)
        index++;
    return index;
}

/* Where the hand starts is known only at run time, so it eases from there to the first key. */
static bool add_drags(arena *memory, const value *grab, double step, kn_stored_event *stored,
                      drag_list *drags) {
    const value *path = field(grab, "path");
    if (!path || !path->count) return true;
    curve c = make_curve(memory, path, "position", vec_field(path->items[0], "position"), 0, true);
    double start = stored->step * step, arrival = number_field(path->items[0], "time"),
           count = ceil((c.at[c.count - 1].time - start) / step);
    if (drags->count + count > MOST_DRAGS) return false;
    stored->first_place = drags->count;
    stored->place_count = (uint32_t)greater(count, 1);
    for (uint32_t i = 1; i <= stored->place_count; i++) {
        double t = clamp(i * step / greater(arrival - start, step), 0, 1),
               share = t * t * (3 - 2 * t);
        vec place = scale(knot_at(&c, start + i * step).value, share);
        PUSH(memory, *drags,
             (kn_quad){(float)place.x, (float)place.y, (float)place.z, (float)(1 - share)});
    }
    return true;
}

static void describe_cut(const value *cut, kn_stored_event *stored) {
    stored->is_centered = !field(cut, "point");
    if (field(cut, "point"))
        memcpy(stored->point, vec_field(cut, "point").at, sizeof stored->point);
    store_floats(stored->normal, normalize(vec_field(cut, "normal")));
    if (field(cut, "along")) store_floats(stored->along, normalize(vec_field(cut, "along")));
    stored->length = (float)number_field(cut, "length");
    stored->width = (float)number_field(cut, "width");
}

bool bake_events(arena *memory, const value *scene, const kn_model_data *models,
                 kn_scene_data *data, fault *error) {
    const value *events = field(scene, "events");
    double step = number_field(scene, "step");
    kn_stored_event *stored = ADD_SECTION(memory, data->events, kn_stored_event, events->count);
    drag_list drags = {0};
    for (uint32_t i = 0; i < events->count; i++, stored++) {
        const value *e = events->items[i];
        *stored = (kn_stored_event){.kind = is_a(e, "grab")     ? KN_EVENT_GRAB
                                            : is_a(e, "attach") ? KN_EVENT_ATTACH
                                                                : KN_EVENT_CUT,
                                    find_body(data, field(e, "body")),
                                    find_body(data, field(e, "to")),
                                    step_at(field(e, "time"), step),
                                    step_at(field(e, "release"), step)};
        if (is_a(e, "cut")) {
            describe_cut(e, stored);
            continue;
        }
        const kn_stored_cage *cage = models[data->bodies.at[stored->body].model].cage.at;
        vec point =
            sub(vec_field(e, "point"), xyz(cage->center[0], cage->center[1], cage->center[2]));
        if (length(point) > 1.5 * cage->radius)
            return FAIL(
                error, e->where,
                "kn.%s: its point is far outside the body; give it in the body's rest frame",
                e->text);
        memcpy(stored->point, point.at, sizeof stored->point);
        stored->radius = field(e, "radius") ? (float)number_field(e, "radius") : 2 * cage->spacing;
        if (!add_drags(memory, e, step, stored, &drags))
            return FAIL(error, e->where,
                        "the grabs move for over %d steps together; shorten their paths",
                        MOST_DRAGS);
    }
    TAKE_SECTION(data->drags, drags);
    return true;
}
