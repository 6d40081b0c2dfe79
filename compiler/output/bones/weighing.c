/* Least squares over weights that are not negative and sum to 1. The lightest bone is then dropped
 * until few enough are left. */
#include "output/bones/weighing.h"

enum {
    NEAREST = 7, /* a bone and the ring of six round it, on a surface */
    CHOICES = NEAREST + INFLUENCES,
    TRADES = 40 /* of weight between two bones, in one solve: more gain under 1% */
};

#define LIGHTEST 1e-3 /* of weights: engines that keep them in bytes would drop less */

typedef struct choice {
    int count;
    uint16_t bones[CHOICES];
    double weights[CHOICES];
    double costs[CHOICES][CHOICES]; /* the error is w^T costs w */
} choice;

static void choose_nearest(const weigher *w, vec rest, choice *c) {
    double gaps[NEAREST + 1];
    for (uint32_t bone = 0; bone < w->bone_count; bone++) {
        double gap = square(sub(rest, w->centers[bone]));
        int at = c->count;
        for (; at > 0 && gaps[at - 1] > gap; at--) {
            gaps[at] = gaps[at - 1];
            c->bones[at] = c->bones[at - 1];
        }
        gaps[at] = gap;
        c->bones[at] = (uint16_t)bone;
        if (c->count < NEAREST) c->count++;
    }
}

static void choose_old(const binding *old, choice *c) {
    c->weights[0] = old->weights[0] > 0 ? 0 : 1;
    for (int k = 0; k < INFLUENCES && old->weights[k] > 0; k++) {
        int at = 0;
        while (at < c->count && c->bones[at] != old->bones[k]) at++;
        if (at == c->count) c->bones[c->count++] = old->bones[k];
        c->weights[at] = old->weights[k];
    }
}

static void find_costs(const weigher *w, uint32_t point, vec rest, choice *c) {
    for (const key_pose *key = w->keys; key < w->keys + w->key_count; key++) {
        vec misses[CHOICES], now = place_in(w->cache, key->frame, point);
        for (int i = 0; i < c->count; i++) {
            misses[i] = sub(move_by(&key->poses[c->bones[i]], rest), now);
            for (int j = 0; j <= i; j++) c->costs[i][j] += dot(misses[i], misses[j]);
        }
    }
    for (int i = 0; i < c->count; i++) {
        c->costs[i][i] *= 1 + LOCALITY;
        for (int j = 0; j < i; j++) c->costs[j][i] = c->costs[i][j];
    }
}

/* Moves weight from the bone where it costs most to where it costs least. A bone that has none may
 * get some only if `admits`. */
static void trade_weights(choice *c, bool admits) {
    double slopes[CHOICES] = {0};
    for (int i = 0; i < c->count; i++)
        for (int j = 0; j < c->count; j++) slopes[i] += c->costs[i][j] * c->weights[j];
    for (int trade = 0; trade < TRADES; trade++) {
        int from = -1, to = -1;
        for (int i = 0; i < c->count; i++) {
            if (c->weights[i] > 0 && (from < 0 || slopes[i] > slopes[from])) from = i;
            if ((admits || c->weights[i] > 0) && (to < 0 || slopes[i] < slopes[to])) to = i;
        }
        if (from < 0 || to < 0) return;
        double curvature = c->costs[from][from] + c->costs[to][to] - 2 * c->costs[from][to],
               gain = slopes[from] - slopes[to];
        if (!(curvature > 0 && gain > LIGHTEST * curvature)) return;
        double amount = lesser(gain / curvature, c->weights[from]);
        c->weights[from] -= amount;
        c->weights[to] += amount;
        for (int i = 0; i < c->count; i++)
            slopes[i] += amount * (c->costs[to][i] - c->costs[from][i]);
    }
}

/* False if there was no need. */
static bool drop_lightest(choice *c) {
    int used = 0, lightest = 0;
    for (int i = 0; i < c->count; i++)
        if (c->weights[i] > 0 && (used++ == 0 || c->weights[i] < c->weights[lightest]))
            lightest = i;
    double dropped = c->weights[lightest];
    if (used <= INFLUENCES && dropped >= LIGHTEST) return false;
    c->weights[lightest] = 0;
    for (int i = 0; i < c->count; i++) c->weights[i] /= 1 - dropped;
    return true;
}

binding weigh_point(const weigher *w, uint32_t point, binding old) {
    choice c = {0};
    vec rest = place_in(w->cache, 0, point);
    choose_nearest(w, rest, &c);
    choose_old(&old, &c);
    find_costs(w, point, rest, &c);
    trade_weights(&c, true);
    while (drop_lightest(&c)) trade_weights(&c, false);
    binding made = {0};
    for (int k = 0; k < INFLUENCES; k++) {
        int heaviest = 0;
        for (int i = 1; i < c.count; i++)
            if (c.weights[i] > c.weights[heaviest]) heaviest = i;
        made.bones[k] = c.bones[heaviest];
        made.weights[k] = (float)c.weights[heaviest];
        c.weights[heaviest] = 0;
    }
    made.weights[0] = 1 - (made.weights[1] + made.weights[2] + made.weights[3]); /* for rounding */
    return made;
}
