/* Trajectories. Positions and angles are each a smooth curve through their keys. The angles are the
 * scene's own, so a key at 720 degrees means two turns. */
#include "bake/direction/trajectory.h"
#include "bake/direction/curve.h"
#include "bake/direction/direction.h"

#define WIDEST_ANGLE 20.0 /* degrees from one waypoint to the next */

enum { MOST_WAYPOINTS = 2000000 };

typedef struct planner {
    model *model;
    const value *declared;
    curve positions, angles;
    double period;
    LIST(kn_waypoint) waypoints;
} planner;

static curve curve_of(const planner *p, const char *name, vec start) {
    return make_curve(p->model->scratch, field(p->declared, "items"), name, start, p->period,
                      number_field(p->declared, "ease") != 0);
}

bool holds_path(const value *body) {
    return field(body, "trajectory") && number_field(field(body, "trajectory"), "hold") != 0;
}

static void set_parts(double parts[7], vec position, quat rotation) {
    for (int i = 0; i < 3; i++) {
        parts[i] = position.at[i];
        parts[i + 3] = rotation.axis.at[i];
    }
    parts[6] = rotation.w;
}

static quat difference(quat a, quat b, double span) {
    return (quat){scale(sub(a.axis, b.axis), 1 / span), (a.w - b.w) / span};
}

/* Takes a waypoint from the world's frame to the one that the body is placed in. */
static void add_waypoint(planner *p, knot position, quat rotation, quat rotation_rate) {
    const value *body = p->model->body;
    quat back = conjugate(quat_from_degrees(vec_field(body, "rotation")));
    kn_waypoint w = {position.time};
    set_parts(w.value, rotate(back, sub(position.value, vec_field(body, "position"))),
              compose(back, rotation));
    set_parts(w.slope, rotate(back, position.slope), compose(back, rotation_rate));
    PUSH(p->model->memory, p->waypoints, w);
}

static void add_keyed(planner *p, double time) {
    const double moment = 1e-6; /* s */
    knot angles = knot_at(&p->angles, time);
    quat before = quat_from_degrees(add_scaled(angles.value, angles.slope, -moment)),
         after = quat_from_degrees(add_scaled(angles.value, angles.slope, moment));
    add_waypoint(p, knot_at(&p->positions, time), quat_from_degrees(angles.value),
                 difference(after, before, 2 * moment));
}

static bool follow_keys(planner *p) {
    const value *keys = field(p->declared, "items");
    double from = 0;
    for (uint32_t i = 0; i <= keys->count; i++) {
        double to =
            i < keys->count ? number_field(keys->items[i], "time") : greater(p->period, from);
        knot a = knot_at(&p->angles, from), b = knot_at(&p->angles, to);
        double angle =
            distance(a.value, b.value) + (to - from) * (length(a.slope) + length(b.slope)) / 3;
        int parts = to > from ? 1 + (int)lesser(angle / WIDEST_ANGLE, MOST_WAYPOINTS) : 0;
        if (p->waypoints.count + parts > MOST_WAYPOINTS)
            return FAIL(p->model->error, p->declared->where,
                        "trajectory: it turns too many times by key %u; use a loop", i + 1);
        for (int k = 0; k < parts; k++) add_keyed(p, from + (to - from) * k / parts);
        from = to;
    }
    add_keyed(p, from);
    return true;
}

static quat held_rotation(const planner *p, uint32_t step, double time) {
    return compose(quat_from_degrees(knot_at(&p->angles, time).value),
                   p->model->recording->rotations.at[step]);
}

/* The recorded path, with the keys as offsets from it. A slope is that of the step that led there,
 * which is the body's velocity. */
static void follow_recording(planner *p) {
    const recording *r = p->model->recording;
    double step = step_of(p->model), start = number_field(p->model->body, "time_offset");
    for (uint32_t i = 0; i < r->centers.count; i++) {
        uint32_t later = i > 0 || r->centers.count == 1 ? i : 1, earlier = later - (later > 0);
        knot place = knot_at(&p->positions, i * step);
        place = (knot){
            start + i * step, add(place.value, r->centers.at[i]),
            add_scaled(place.slope, sub(r->centers.at[later], r->centers.at[earlier]), 1 / step)};
        add_waypoint(p, place, held_rotation(p, i, i * step),
                     difference(held_rotation(p, later, later * step),
                                held_rotation(p, earlier, earlier * step), step));
    }
}

bool bake_trajectory(model *m) {
    planner p = {m, .declared = field(m->body, "trajectory")};
    bool holds = holds_path(m->body);
    if (!p.declared || (holds && !m->recording)) return true;
    vec angles = vec_field(m->body, "rotation"),
        center = add(vec_field(m->body, "position"), rotate(quat_from_degrees(angles), m->center));
    p.period = number_field(p.declared, "loop");
    p.positions = curve_of(&p, "position", holds ? all(0) : center);
    p.angles = curve_of(&p, "rotation", holds ? all(0) : angles);
    bool turns = number_field(p.declared, "upright") != 0;
    if (turns && !holds && !p.angles.count) PUSH(m->scratch, p.angles, (knot){0, angles});
    if (holds) follow_recording(&p);
    else if (!follow_keys(&p)) return false;
    uint32_t flags = (turns ? KN_TURNS : 0) | (holds || p.positions.count ? 0 : KN_ROAMS) |
                     (holds || p.angles.count ? KN_HAS_ROTATIONS : 0) |
                     (holds || number_field(p.declared, "release") != 0 ? KN_LETS_GO : 0);
    *ADD_SECTION(m->memory, m->data.trajectory, kn_stored_timeline, 1) =
        (kn_stored_timeline){p.period, firmness_of(m, number_field(p.declared, "strength")), flags};
    m->data.waypoints.at = p.waypoints.at;
    m->data.waypoints.count = p.waypoints.count;
    return true;
}
