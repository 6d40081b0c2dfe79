/* By dynamic time warping. Rays along normals, as in the paper, miss or cross on a concave stroke.
 */
#include "outline/match.h"

#define TANGENT_COST 0.03 /* of a squared distance in sizes: for edges that run opposite ways */
#define STALL_COST 0.001  /* likewise, for advancing along only one outline */

enum { POINTS = 240, SPREAD = 12 };

typedef struct side {
    outline points;
    vec places[POINTS], tangents[POINTS]; /* the first in units of size */
} side;

static void prepare(arena *memory, outline o, box frame, side *s) {
    s->points = resample(memory, o, POINTS);
    vec size = box_size(frame), unit = add_scaled(size, all(largest_of(size)), 0.2);
    for (int i = 0; i < POINTS; i++) {
        vec offset = sub(s->points.at[i], box_center(frame));
        s->places[i] = xyz(offset.x / unit.x, offset.y / unit.y, 0);
    }
    for (int i = 0; i < POINTS; i++)
        s->tangents[i] =
            normalize(sub(s->places[(i + 2) % POINTS], s->places[(i + POINTS - 2) % POINTS]));
}

typedef struct matcher {
    side from, to;
    double tangent_cost, totals[POINTS + 1][POINTS + 1];
    int start[2], count,
        path[2 * POINTS][2]; /* the path runs backwards, and is counted from the start */
} matcher;

static double cost_of(const matcher *m, int i, int j) {
    i = (i + m->start[0]) % POINTS;
    j = (j + m->start[1]) % POINTS;
    return square(sub(m->from.places[i], m->to.places[j])) +
           m->tangent_cost * (1 - dot(m->from.tangents[i], m->to.tangents[j])) / 2;
}

/* The cheapest way once round both from the start. */
static void find_path(matcher *m, double stall) {
    double(*t)[POINTS + 1] = m->totals;
    for (int i = 0; i <= POINTS; i++)
        for (int j = 0; j <= POINTS; j++) {
            double own = cost_of(m, i, j);
            t[i][j] = i && j  ? lesser(t[i - 1][j - 1] + 2 * own,
                                       lesser(t[i - 1][j], t[i][j - 1]) + own + stall)
                      : i + j ? t[i - (i > 0)][j - (j > 0)] + own + stall
                              : 0;
        }
    m->count = 0;
    for (int i = POINTS, j = POINTS; i + j > 0; m->count++) {
        m->path[m->count][0] = i;
        m->path[m->count][1] = j;
        bool takes_both = i && j && t[i][j] == t[i - 1][j - 1] + 2 * cost_of(m, i, j),
             takes_first = !j || (i && t[i - 1][j] < t[i][j - 1]);
        i -= takes_both || takes_first;
        j -= takes_both || !takes_first;
    }
}

/* The mean of the path's indices on one side, near an item of it. */
static vec place_near(const matcher *m, int which, int item, int spread) {
    double sum = 0;
    for (int k = item - spread + m->count; k <= item + spread + m->count; k++) {
        int laps = k / m->count - 1;
        sum += m->path[k % m->count][which] - laps * POINTS;
    }
    double index = sum / (2 * spread + 1) + m->start[which] + POINTS;
    const vec *points = (which ? m->to : m->from).points.at;
    return mix(points[(int)index % POINTS], points[((int)index + 1) % POINTS],
               index - floor(index));
}

pairing_list match_outlines(arena *memory, outline from, outline to, bool far_apart) {
    arena scratch = {0};
    matcher *m = NEW(&scratch, matcher, 1);
    prepare(&scratch, from, outline_bounds(far_apart ? from : to), &m->from);
    prepare(&scratch, to, outline_bounds(to), &m->to);
    m->tangent_cost = far_apart ? TANGENT_COST : TANGENT_COST / 30;
    int best = 0;
    for (int k = 0; k < POINTS * POINTS; k += 7)
        if (cost_of(m, k / POINTS, k % POINTS) < cost_of(m, best / POINTS, best % POINTS)) best = k;
    const int *middle = (const int[]){best / POINTS, best % POINTS};
    for (int round = 0; round < 2; round++) { /* the far side does not depend on the first guess */
        for (int k = 0; k < 2; k++) m->start[k] = (m->start[k] + middle[k]) % POINTS;
        find_path(m, far_apart ? STALL_COST : 0);
        middle = m->path[m->count / 2];
    }

    pairing_list pairs = {0};
    int spread = far_apart ? SPREAD : 1;
    for (int k = 0; k < m->count; k++)
        PUSH(memory, pairs, (pairing){place_near(m, 0, k, spread), place_near(m, 1, k, spread)});
    arena_free(&scratch);
    return pairs;
}
