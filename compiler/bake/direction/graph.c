/* Graphs are kept as logarithms, in which halving and doubling are alike, an amplitude is a
 * factor, and keeping the volume is summing to zero. */
#include "bake/direction/graph.h"

typedef struct key {
    double time, level;
} key;

typedef struct loop {
    const value *keys;
    int count;
    double period;
} loop;

/* Keys repeat before and after the period. */
static key key_at(const loop *l, int index) {
    int laps = (index + 2 * l->count) / l->count - 2;
    const value *pair = l->keys->items[index - laps * l->count];
    return (key){pair->items[0]->number + laps * l->period, log(pair->items[1]->number)};
}

/* Brodlie's harmonic mean of the slopes on both sides: the curve never overshoots a key. */
static double slope_at(const loop *l, int index) {
    key a = key_at(l, index - 1), b = key_at(l, index), c = key_at(l, index + 1);
    double before = b.time - a.time, after = c.time - b.time;
    double rise_in = (b.level - a.level) / before, rise_out = (c.level - b.level) / after;
    if (rise_in * rise_out <= 0) return 0;
    return 3 * (before + after) /
           ((2 * after + before) / rise_in + (after + 2 * before) / rise_out);
}

static void sample_keys(const value *keys, double period, double levels[KN_GRAPH_SAMPLES]) {
    loop l = {keys, (int)keys->count, period};
    if (key_at(&l, l.count - 1).time - key_at(&l, 0).time >= period * (1 - 1e-9)) l.count--;
    int index = -1;
    for (int i = 0; i < KN_GRAPH_SAMPLES; i++) {
        double time = period * i / KN_GRAPH_SAMPLES;
        while (key_at(&l, index + 1).time <= time) index++;
        key from = key_at(&l, index), to = key_at(&l, index + 1);
        double span = to.time - from.time, t = (time - from.time) / span;
        double bend = (1 - t) * slope_at(&l, index) - t * slope_at(&l, index + 1);
        levels[i] =
            from.level + (to.level - from.level) * t * t * (3 - 2 * t) + span * t * (1 - t) * bend;
    }
}

static bool sample_function(model *m, const value *function, const char *name, double period,
                            double levels[KN_GRAPH_SAMPLES]) {
    double times[KN_GRAPH_SAMPLES];
    for (int i = 0; i < KN_GRAPH_SAMPLES; i++) times[i] = period * i / KN_GRAPH_SAMPLES;
    if (!script_call(m->script, function, (signature){name, 1, 1, 0.1, 10}, times, KN_GRAPH_SAMPLES,
                     levels, m->error))
        return false;
    for (int i = 0; i < KN_GRAPH_SAMPLES; i++) levels[i] = log(levels[i]);
    return true;
}

bool bake_graph(model *m, const value *graph, kn_stored_graph *stored) {
    static const char *const names[3] = {"along", "through", "across"};
    double levels[3][KN_GRAPH_SAMPLES] = {0}, period = number_field(graph, "period");
    vec adjusts = all(0); /* 1 in each channel that keeps the volume */
    for (int k = 0; k < 3; k++) {
        const value *channel = field(graph, names[k]);
        if (!channel) adjusts.at[k] = number_field(graph, "keep_volume");
        else if (channel->form == VALUE_LIST) sample_keys(channel, period, levels[k]);
        else if (!sample_function(m, channel, names[k], period, levels[k])) return false;
    }
    for (int i = 0; i < KN_GRAPH_SAMPLES; i++) {
        vec v = xyz(levels[0][i], levels[1][i], levels[2][i]);
        v = add_scaled(v, adjusts, -dot(v, all(1)) / greater(square(adjusts), 1));
        stored->sample[i] = (kn_quad){(float)v.x, (float)v.y, (float)v.z, 0};
    }
    stored->sample[KN_GRAPH_SAMPLES] = stored->sample[0];
    return true;
}
