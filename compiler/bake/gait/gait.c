#include "bake/gait/gait.h"

#include "bake/direction/curve.h"
#include "bake/gait/imitation.h"
#include "bake/gait/modes.h"
#include "bake/material/standing.h"

#include <string.h>
#include <unistd.h>

/* Animals of all sizes move alike at one Froude number. This one, by the body's length, is a brisk
 * walk, and the stride is the swing of a leg that is this share of the length. */
#define USUAL_FROUDE 0.2
#define LEG 0.3

#define USUAL_WITHIN (1.0 / 3) /* of its size */
#define UPRIGHT 0.7            /* the cosine of the most that it may be placed off its `up` by */

enum {
    USUAL_MODES = 12,
    MOST_NODES = 20000,
    FEWEST_STEPS = 8,
    MOST_STEPS = 2000 /* in a usual stride */
};

static double number_or(const value *object, const char *name, double otherwise) {
    return object && field(object, name) ? number_field(object, name) : otherwise;
}

static uint32_t count_modes(const model *m) {
    return (uint32_t)number_or(field(m->body, "gait"), "modes",
                               m->data.muscles.count ? 0 : USUAL_MODES);
}

static conditions find_conditions(const anatomy *a) {
    const model *m = a->m;
    const value *scene = script_scene(m->script), *gait = field(m->body, "gait"),
                *colliders = field(scene, "colliders");
    return (conditions){.size = a->size,
                        .mass = m->data.cage.at->mass,
                        .nodes = m->node_count,
                        .sag = m->data.stepping.at->sag,
                        .young = m->data.stepping.at->young,
                        .step = step_of(m),
                        .gravity = length(vec_field(scene, "gravity")),
                        .friction =
                            number_or(colliders->count ? colliders->items[0] : NULL, "friction", 0),
                        .water = number_or(field(scene, "water"), "density", 0),
                        .speed = number_or(gait, "speed", USUAL_FROUDE * sqrt(EARTH * a->size)),
                        .period = number_field(gait, "period"),
                        .modes = count_modes(m),
                        .passive = a->passive_share,
                        .upright = number_or(field(m->body, "trajectory"), "strength", 0),
                        .stretch = number_field(gait, "stretch"),
                        .forward_x = a->forward.x,
                        .forward_y = a->forward.y,
                        .forward_z = a->forward.z};
}

static void bake_route(model *m, const value *gait) {
    const value *toward = field(gait, "toward");
    if (!toward) return;
    bool moves = toward->items[0]->form == VALUE_OBJECT;
    curve c = {0};
    if (moves)
        c = make_curve(m->scratch, toward, "position", vec_field(toward->items[0], "position"),
                       number_field(gait, "loop"), false);
    else PUSH(m->scratch, c, (knot){0, as_vec(toward)});
    kn_waypoint *route = ADD_SECTION(m->memory, m->data.route, kn_waypoint, c.count);
    for (uint32_t i = 0; i < c.count; i++) {
        const knot *k = &c.at[i];
        route[i] = (kn_waypoint){
            k->time, {k->value.x, k->value.y, k->value.z}, {k->slope.x, k->slope.y, k->slope.z}};
    }
}

static bool store_strains(anatomy *a, const gait_muscles *muscles) {
    model *m = a->m;
    const contraction *made = imitate(a, muscles);
    if (!made) return false;
    kn_strain_block *blocks = ADD_SECTION(m->memory, m->data.gait_strains, kn_strain_block,
                                          muscles->count * m->block_count);
    for (uint32_t k = 0; k < muscles->count; k++)
        for (uint32_t slot = 0; slot < m->node_count; slot++) {
            const vec *c = made[k].strains[m->geometry->node_in[slot]].column;
            kn_lanes *lanes = blocks[slot / KN_BLOCK * muscles->count + k].symmetric;
            store_vector(lanes, slot, xyz(c[0].x, c[1].y, c[2].z));
            store_vector(lanes + 3, slot, xyz(c[1].z, c[2].x, c[0].y));
        }
    if (!m->lesson) return true;
    rhythm *starts = m->lesson->starts;
    suggest_rhythms(a, muscles, made, starts);
    const value *alternates = field(field(m->body, "gait"), "alternates");
    for (int i = 0; i < STARTS && alternates; i++) /* each pair has one of each kind */
        if (starts[i].alternates != (alternates->number != 0)) starts[i] = starts[i ^ 1];
    return true;
}

/* A record with no muscles gets them, if it is to be trained. */
static bool bake_gait_muscles(anatomy *a, gait_muscles *muscles) {
    model *m = a->m;
    if (count_modes(m) == 0) muscles->count = m->data.muscles.count;
    if (count_modes(m) == 0 || (!muscles->count && !m->lesson)) return true;
    if (!open_anatomy(a)) return false;
    bool is_baked = muscles->count || design_muscles(m->lesson->memory, a, count_modes(m), muscles);
    is_baked = is_baked && store_strains(a, muscles);
    close_anatomy(a);
    return is_baked;
}

static bool find_record(model *m, conditions *now, gait_record *r) {
    const value *gait = field(m->body, "gait");
    lesson *l = m->lesson;
    const char *path =
        l ? l->path : path_beside(m->scratch, m->shapes->scene_path, field(gait, "file")->text);
    if ((l && l->is_fresh) || access(path, F_OK) != 0) {
        if (!l)
            note_at(gait->where,
                    "kn.gait: there is no %s yet, so the body rests; run `knead train %s`",
                    name_of(path), m->shapes->scene_path);
        return true;
    }
    if (!read_gait(l ? l->memory : m->scratch, path, r, m->error)) return false;
    bool made_its_own = r->muscles.points.count > 0;
    if (made_its_own && !field(gait, "modes")) now->modes = r->trained_on.modes;
    if (made_its_own != (count_modes(m) > 0) || now->modes != r->trained_on.modes ||
        (!made_its_own && r->muscles.count != m->data.muscles.count))
        return FAIL(m->error, gait->where,
                    "kn.gait: %s was trained for other muscles; run `knead train --fresh`, or name "
                    "another file",
                    name_of(path));
    const value *alternates = field(gait, "alternates");
    if (made_its_own && alternates && (alternates->number != 0) != r->rhythm.alternates)
        return FAIL(
            m->error, gait->where,
            "kn.gait: %s has alternates = %s; run `knead train --fresh`, or name another file",
            name_of(path), r->rhythm.alternates ? "true" : "false");
    const char *changes = list_changes(m->scratch, &r->trained_on, now);
    if (changes && !l)
        warn_at(gait->where, "kn.gait: since %s was trained, %s; `knead train` adapts it",
                name_of(path), changes);
    return true;
}

static bool check_lesson(const anatomy *a, double period) {
    const model *m = a->m;
    const value *scene = script_scene(m->script);
    location where = field(m->body, "gait")->where;
    vec up = rotate(quat_from_degrees(vec_field(m->body, "rotation")), a->up),
        gravity = vec_field(scene, "gravity");
    if (period < FEWEST_STEPS * step_of(m) || period > MOST_STEPS * step_of(m))
        return FAIL(m->error, where,
                    "kn.gait: a stride of about %.2g s needs a step from %.2g to %.2g s; change "
                    "the scene's step, or check the body's size",
                    period, period / MOST_STEPS, period / FEWEST_STEPS);
    if (!field(scene, "water") &&
        !(m->scene->colliders.count && number_field(m->body, "collides") != 0))
        return FAIL(m->error, where,
                    "kn.gait: it has nothing to push against; give the scene a kn.ground or water");
    return dot(up, square(gravity) > 0 ? scale(normalize(gravity), -1) : unit_axis(1)) > UPRIGHT ||
           FAIL(m->error, where,
                "kn.gait: the body is not placed upright; give the direction in its rest frame "
                "that is up");
}

const value *find_pupil(const value *scene, const lesson *l, fault *error) {
    const value *bodies = field(scene, "bodies");
    for (uint32_t i = 0; i < bodies->count; i++) {
        char name[KN_NAME_SIZE];
        store_name(name, bodies->items[i], "body", i);
        if (strcmp(name, l->body) == 0 && field(bodies->items[i], "gait")) return bodies->items[i];
    }
    describe_fault(error, scene->where, "no body named %s has a gait", l->body);
    return NULL;
}

bool bake_gait(model *m) {
    const value *gait = field(m->body, "gait");
    if (!gait) return true;
    if (m->node_count > MOST_NODES)
        return FAIL(m->error, gait->where,
                    "kn.gait: the cage has %u nodes, and may have %d; use fewer", m->node_count,
                    MOST_NODES);
    anatomy a;
    if (!measure_anatomy(m, &a)) return false;
    conditions now = find_conditions(&a);
    gait_record *r = m->lesson ? &m->lesson->record : NEW(m->scratch, gait_record, 1);
    double usual_period =
        count_modes(m) ? 2 * PI * sqrt(LEG * a.size / EARTH) : m->data.muscles.at->period;
    *r = (gait_record){.rhythm.period = usual_period};
    if ((m->lesson && !check_lesson(&a, usual_period)) || !find_record(m, &now, r) ||
        !bake_gait_muscles(&a, &r->muscles))
        return false;
    r->rhythm.period = number_or(gait, "period", r->rhythm.period);
    if (m->lesson) {
        m->lesson->now = now;
        m->lesson->swims = a.swims;
        m->lesson->usual_period = usual_period;
    }

    kn_stored_gait *stored = ADD_SECTION(m->memory, m->data.gait, kn_stored_gait, 1);
    *stored = (kn_stored_gait){.route_period = number_field(gait, "loop"),
                               .pace = (float)number_field(gait, "pace"),
                               .within = (float)number_or(gait, "within", USUAL_WITHIN * a.size),
                               .most_strain = (float)log(now.stretch),
                               .swims = a.swims,
                               .works_muscles = count_modes(m) == 0};
    store_floats(stored->forward, a.forward);
    store_floats(stored->up, a.up);
    store_rhythm(&r->rhythm, r->muscles.count, stored,
                 ADD_SECTION(m->memory, m->data.drives, kn_drive, r->muscles.count));
    bake_route(m, gait);
    return true;
}
