#include "bake/direction/curve.h"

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

curve make_curve(arena *memory, const value *keys, const char *name, vec start, double period,
                 bool eases) {
    curve c = {0};
    for (uint32_t i = 0; i < keys->count; i++) {
        if (!field(keys->items[i], name)) continue;
        double time = number_field(keys->items[i], "time");
        if (c.count == 0 && time > 0) PUSH(memory, c, (knot){0, start});
        PUSH(memory, c, (knot){time, vec_field(keys->items[i], name)});
    }
    if (c.count > 0 && c.at[c.count - 1].time < period) {
        vec first = c.at->value;
        PUSH(memory, c, (knot){period, first});
    }
    find_slopes(&c, period > 0, eases);
    return c;
}

void stop_at_turns(curve *c) {
    for (uint32_t i = 1; i + 1 < c->count; i++)
        for (int side = -1; side <= 1; side += 2) {
            knot *k = &c->at[i];
            vec leg = normalize(scale(sub(k[side].value, k->value), side));
            k->slope = add_scaled(k->slope, leg, -lesser(dot(k->slope, leg), 0));
        }
}

knot knot_at(const curve *c, double time) {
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
