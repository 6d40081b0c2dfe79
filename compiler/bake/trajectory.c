/* Trajectories. Positions and angles are each a smooth curve through their keys. The angles are the
 * scene's own, so a key at 720 degrees means two turns. */
#include "bake/model.h"

#define WIDEST_TURN 20.0 /* degrees from one waypoint to the next */

enum { MOST_WAYPOINTS = 2000000 };

typedef struct knot {
    double time;
    vec value, slope;
} knot;

typedef LIST(knot) curve;

typedef struct planner {
    model *model;
    const value *declared;
    curve positions, angles;
    double period;
    LIST(kn_waypoint) waypoints;
} planner;

/* A parabola's through each knot and its neighbours, but level beside a pause. */
static void find_slopes(curve *c, bool loops, bool eases) {
    for (uint32_t i = 0; i < c->count && c->count > 1; i++) {
        uint32_t in = i > 0   ? i - 1
                      : loops ? c->count - 2
                              : 0,
                 out = i + 1 < c->count ? i
                       : loops          ? 0
                                        : i - 1;
        const knot *a = &c->at[in], *b = &c->at[out];
        double before = a[1].time - a->time, after = b[1].time - b->time;
        vec rise_in = scale(sub(a[1].value, a->value), 1 / before),
            rise_out = scale(sub(b[1].value, b->value), 1 / after);
        bool rests = square(rise_in) == 0 || square(rise_out) == 0 ||
                     (eases && !loops && (i == 0 || i + 1 == c->count));
        c->at[i].slope = rests ? all(0) : mix(rise_in, rise_out, before / (before + after));
    }
}

/* Through the keys that have `name`. Without one at time 0, it starts at `start`. */
static curve make_curve(planner *p, const char *name, vec start) {
    const value *keys = field(p->declared, "items");
    arena *memory = p->model->scratch;
    curve c = {0};
    for (uint32_t i = 0; i < keys->count; i++) {
        if (!field(keys->items[i], name)) continue;
        double time = number_field(keys->items[i], "time");
        if (c.count == 0 && time > 0) PUSH(memory, c, (knot){0, start});
        PUSH(memory, c, (knot){time, vec_field(keys->items[i], name)});
    }
    if (c.count > 0 && c.at[c.count - 1].time < p->period) {
        vec first = c.at->value;
        PUSH(memory, c, (knot){p->period, first});
    }
    find_slopes(&c, p->period > 0, number_field(p->declared, "ease") != 0);
    return c;
}

static knot knot_at(const curve *c, double time) {
    if (c->count == 0) return (knot){time};
    uint32_t low = 0;
    for (uint32_t high = c->count; high - low > 1;)
        *(c->at[(low + high) / 2].time <= time ? &low : &high) = (low + high) / 2;
    const knot *a = &c->at[low], *b = a + 1;
    if (low + 1 == c->count) return (knot){time, a->value, time == a->time ? a->slope : all(0)};
    double span = b->time - a->time, t = (time - a->time) / span;
    vec rise = sub(b->value, a->value), in = scale(a->slope, span), out = scale(b->slope, span);
    vec second = sub(scale(rise, 3), add_scaled(out, in, 2)),
        third = add_scaled(add(in, out), rise, -2);
    return (knot){time, add_scaled(a->value, add_scaled(in, add_scaled(second, third, t), t), t),
                  scale(add_scaled(in, add_scaled(scale(second, 2), third, 3 * t), t), 1 / span)};
}

static void set_parts(double parts[7], vec position, quat turn) {
    for (int i = 0; i < 3; i++) {
        parts[i] = position.at[i];
        parts[i + 3] = turn.axis.at[i];
    }
    parts[6] = turn.w;
}

static quat difference(quat a, quat b, double span) {
    return (quat){scale(sub(a.axis, b.axis), 1 / span), (a.w - b.w) / span};
}

/* Takes a waypoint from the world's frame to the one that the body is placed in. */
static void add_waypoint(planner *p, knot position, quat turn, quat turn_rate) {
    const value *body = p->model->body;
    quat back = conjugate(quat_from_degrees(vec_field(body, "rotation")));
    kn_waypoint w = {position.time};
    set_parts(w.value, rotate(back, sub(position.value, vec_field(body, "position"))),
              compose(back, turn));
    set_parts(w.slope, rotate(back, position.slope), compose(back, turn_rate));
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
        double turn =
            distance(a.value, b.value) + (to - from) * (length(a.slope) + length(b.slope)) / 3;
        int parts = to > from ? 1 + (int)lesser(turn / WIDEST_TURN, MOST_WAYPOINTS) : 0;
        if (p->waypoints.count + parts > MOST_WAYPOINTS)
            return FAIL(p->model->error, p->declared->where,
                        "trajectory: it turns too many times by key %u; use a loop", i + 1);
        for (int k = 0; k < parts; k++) add_keyed(p, from + (to - from) * k / parts);
        from = to;
    }
    add_keyed(p, from);
    return true;
}

static quat held_turn(const planner *p, uint32_t step, double time) {
    return compose(quat_from_degrees(knot_at(&p->angles, time).value),
                   p->model->recording->turns.at[step]);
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
        add_waypoint(p, place, held_turn(p, i, i * step),
                     difference(held_turn(p, later, later * step),
                                held_turn(p, earlier, earlier * step), step));
    }
}

bool bake_trajectory(model *m) {
    planner p = {m, .declared = field(m->body, "trajectory")};
    bool holds = holds_path(m->body);
    if (!p.declared || (holds && !m->recording)) return true;
    vec angles = vec_field(m->body, "rotation"),
        center = add(vec_field(m->body, "position"), rotate(quat_from_degrees(angles), m->center));
    p.period = number_field(p.declared, "loop");
    p.positions = make_curve(&p, "position", holds ? all(0) : center);
    p.angles = make_curve(&p, "rotation", holds ? all(0) : angles);
    if (holds) follow_recording(&p);
    else if (!follow_keys(&p)) return false;
    uint32_t flags = (holds || p.angles.count ? KN_TURNS : 0) |
                     (holds || number_field(p.declared, "release") != 0 ? KN_LETS_GO : 0);
    *ADD_SECTION(m->memory, m->data.trajectory, kn_stored_timeline, 1) =
        (kn_stored_timeline){p.period, firmness_of(m, number_field(p.declared, "strength")), flags};
    m->data.waypoints.at = p.waypoints.at;
    m->data.waypoints.count = p.waypoints.count;
    return true;
}
