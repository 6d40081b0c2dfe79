/* A puppet's handles, and what leads each: a path, a glove, or nothing but the host. */
#include "bake/material/handles.h"
#include "bake/direction/curve.h"

#include <string.h>

#define MOST_TRACK_BYTES 2e9

typedef LIST(kn_stored_handle) handle_list;

static void add_handle(model *m, handle_list *handles, kn_stored_handle h, vec start) {
    for (int i = 0; i < 3; i++) h.start[i] = (float)(start.at[i] - m->center.at[i]);
    if (h.radius == 0) h.radius = (float)number_field(m->body, "radius");
    PUSH(m->memory, *handles, h);
}

static bool sample_path(model *m, const value *path, uint32_t frames, vec *places) {
    arena scratch = {0};
    double *times = NEW(&scratch, double, frames);
    for (uint32_t i = 0; i < frames; i++) times[i] = i * step_of(m);
    bool is_sampled = true;
    if (path->form == VALUE_FUNCTION) {
        is_sampled = script_call(m->script, path, (signature){"path", 1, 3, -1e7, 1e7}, times,
                                 frames, places->at, m->error);
    } else {
        curve c =
            make_curve(&scratch, path, "position", vec_field(path->items[0], "position"), 0, true);
        for (uint32_t i = 0; i < frames; i++) places[i] = knot_at(&c, times[i]).value;
    }
    arena_free(&scratch);
    return is_sampled;
}

static bool add_own_handles(model *m, kn_stored_puppet *puppet, handle_list *handles) {
    const value *given = field(m->body, "handles");
    double steps = round(number_field(script_scene(m->script), "duration") / step_of(m));
    for (uint32_t i = 0; i < given->count; i++)
        puppet->track_count += field(given->items[i], "path") != NULL;
    if ((12.0 * puppet->track_count + 32) * (steps + 1) > MOST_TRACK_BYTES && puppet->track_count)
        return FAIL(m->error, m->body->where,
                    "its handles' paths would take over %.0f GB; shorten the duration",
                    MOST_TRACK_BYTES / 1e9);
    uint32_t frames = puppet->track_count ? (uint32_t)steps + 1 : 0;
    kn_place *tracks =
        ADD_SECTION(m->memory, m->data.tracks, kn_place, frames * puppet->track_count);
    vec *places = NEW(m->scratch, vec, frames);
    for (uint32_t i = 0, track = 0; i < given->count; i++) {
        const value *own = given->items[i], *path = field(own, "path");
        if (path && !sample_path(m, path, frames, places)) return false;
        for (size_t frame = 0; frame < frames && path; frame++)
            for (int k = 0; k < 3; k++)
                tracks[frame * puppet->track_count + track].xyz[k] =
                    (float)(places[frame].at[k] - m->center.at[k]);
        add_handle(m, handles,
                   (kn_stored_handle){.radius = (float)number_field(own, "radius"),
                                      .track = path ? track++ : KN_NONE,
                                      .glove = KN_NONE},
                   path ? places[0] : vec_field(own, "position"));
    }
    return true;
}

/* A joint's own name; a finger's, for its tip; "tips"; or "all". */
static bool is_named(uint32_t joint, const char *word) {
    const char *name = kn_joint_name(joint);
    size_t size = strlen(word);
    return !strcmp(word, "all") || !strcmp(word, name) ||
           (!strcmp(word, "tips") && strstr(name, "_tip")) ||
           (!strncmp(word, name, size) && !strcmp(name + size, "_tip"));
}

static void add_joints(model *m, uint32_t glove, const value *binding, handle_list *handles) {
    const kn_hand *first = &m->scene->hands.at[m->scene->gloves.at[glove].first_hand];
    const value *words = field(binding, "joints");
    quat back = conjugate(quat_from_degrees(vec_field(m->body, "rotation")));
    for (uint32_t joint = 0; joint < KN_JOINT_COUNT; joint++) {
        bool is_bound = !words && is_named(joint, "tips");
        for (uint32_t i = 0; words && i < words->count; i++)
            is_bound |= is_named(joint, words->items[i]->text);
        const float *place = first->joints[joint];
        if (is_bound)
            add_handle(m, handles,
                       (kn_stored_handle){.radius = (float)number_field(binding, "radius"),
                                          .track = KN_NONE,
                                          .glove = glove,
                                          .joint = joint},
                       rotate(back, sub(xyz(place[0], place[1], place[2]),
                                        vec_field(m->body, "position"))));
    }
}

bool bake_handles(model *m, kn_stored_puppet *puppet) {
    handle_list handles = {0};
    if (!add_own_handles(m, puppet, &handles)) return false;
    const value *gloves = field(script_scene(m->script), "gloves");
    for (uint32_t i = 0; i < gloves->count; i++) {
        const value *bindings = field(gloves->items[i], "puppets");
        for (uint32_t k = 0; k < bindings->count; k++)
            if (same_value(field(bindings->items[k], "name"), field(m->body, "name")))
                add_joints(m, i, bindings->items[k], &handles);
    }
    m->data.handles.at = handles.at;
    m->data.handles.count = handles.count;
    uint32_t most = puppet->sculpts ? KN_MAX_DENSE_HANDLES : KN_MAX_HANDLES;
    if (handles.count == 0)
        return FAIL(m->error, m->body->where,
                    "kn.puppet: it has no handles; give some, or name it in a kn.glove's puppets");
    return handles.count <= most ||
           FAIL(m->error, m->body->where,
                "kn.puppet: it has %u handles, and the limit in its mode is %u; use fewer",
                handles.count, most);
}
