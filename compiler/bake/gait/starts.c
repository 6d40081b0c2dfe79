/* A walker's soles go round ellipses, as in a trot, a waddle, a bound or a hop. A swimmer sends a
 * long or a short wave back along itself, from side to side or up and down. Each is fitted to the
 * muscles by least squares. */
#include "bake/gait/starts.h"

#include "bake/gait/purchase.h"

#include <lapacke.h>

/* Of its size. */
#define SWING 0.05
#define LIFT 0.012
#define WAVE_HEIGHT 0.05
#define SLACK 0.01 /* the miss that is worth an activation of 1 to mend */

#define FITTED xyz(1, 9, 1) /* lift is the smaller, and matters as much */

/* A place's motion for one number of a drive: its stance, or its beat at the cosine or the sine of
 * the stride. Even starts alternate. */
static vec wanted_at(const anatomy *a, const stance *s, int start, int number, vec place) {
    vec arm = sub(place, s->center);
    bool is_sine = number > BEAT;
    if (number == STANCE) return scale(a->left, s->splay * tanh(2 * dot(arm, a->left) / s->width));
    if (a->swims) {
        double along = dot(sub(place, a->middle), a->forward) / a->size,
               angle = 2 * PI * along * (start < 2 ? 0.7 : 1.2);
        return scale(start % 2 ? a->up : a->left,
                     WAVE_HEIGHT * a->size * (1 - along) * (is_sine ? -sin(angle) : cos(angle)));
    }
    double sign = (start % 2 ? 1 : tanh(2 * dot(arm, a->left) / s->width)) *
                  (start < 2 ? tanh(2 * dot(arm, a->forward) / s->length) : 1);
    return is_sine ? scale(a->up, -LIFT * a->size * sign * (start % 2 ? 1 : s->steadiness))
                   : scale(a->forward, SWING * a->size * sign);
}

static void fit_drives(const anatomy *a, const mat *weights, const gait_muscles *muscles,
                       const contraction *made, const vec *wanted, int number, rhythm *r) {
    size_t n = muscles->count;
    double *normal = NEW(a->m->scratch, double, n *n), *beats = NEW(a->m->scratch, double, n);
    for (size_t i = 0; i < n; i++) {
        normal[i * n + i] = pow(SLACK * a->size, 2);
        if (muscles->at[i].mirror != (r->alternates && number != STANCE ? -1 : 1)) continue;
        beats[i] = weighted_product(a, weights, made[i].moves, wanted);
        for (size_t k = 0; k < n; k++)
            if (muscles->at[k].mirror == muscles->at[i].mirror)
                normal[i * n + k] += weighted_product(a, weights, made[i].moves, made[k].moves);
    }
    if (LAPACKE_dposv(LAPACK_COL_MAJOR, 'U', (int)n, 1, normal, (int)n, beats, (int)n) != 0) return;
    for (size_t i = 0; i < n; i++) r->drives[i][number] = beats[i];
}

void suggest_rhythms(const anatomy *a, const gait_muscles *muscles, const contraction *made,
                     rhythm starts[STARTS]) {
    const mat *weights = weigh_purchase(a, FITTED);
    stance s = measure_stance(a);
    vec *wanted = NEW(a->m->scratch, vec, a->m->node_count);
    for (int i = 0; i < STARTS; i++) {
        starts[i].alternates = i % 2 == 0;
        for (int number = s.splay > 0 ? STANCE : BEAT; number < TURN_BEAT; number++) {
            for (uint32_t k = 0; k < a->m->node_count; k++)
                wanted[k] = wanted_at(a, &s, i, number, a->m->geometry->cage.nodes.at[k]);
            fit_drives(a, weights, muscles, made, wanted, number, &starts[i]);
        }
    }
}
