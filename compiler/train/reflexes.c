/* Each number that feedback may change is tried a little more and a little less, which shows how it
 * turns the body about each axis. Least squares then gives the changes that turn it about one axis
 * alone. A walker's feet right it, so it gets only the one for its heading. */
#include "train/reflexes.h"

#include "train/genes.h"

#define NUDGE 0.3 /* of an activation */
#define STRIDES 3 /* of a probe */

/* Radians in a probe for each activation: a response that is less is not trusted. */
#define NOISE 0.25

#define TURNING 1.0 /* radians in a probe that the hardest turn should make */
#define RIGHTING 2  /* times a tilt that should be undone in a probe */

typedef struct probe {
    uint32_t muscle;
    int number;   /* of its drive */
    vec response; /* as an attitude, for each activation */
} probe;

static vec respond(track *t, const rhythm *plain, const probe *p, trial *trials) {
    for (int i = 0; i < 2; i++) {
        trials[i] = (trial){*plain, {{STRIDES}}};
        trials[i].rhythm.drives[p->muscle][p->number] += i ? -NUDGE : NUDGE;
    }
    run_trials(t, trials, 2);
    return trials[0].has_fallen || trials[1].has_fallen
               ? all(0)
               : scale(sub(trials[0].attitude, trials[1].attitude), 0.5 / NUDGE);
}

/* The number of a drive that answers an error about an axis, in place of one that is probed. */
static int answer_to(int axis, const probe *p, int mirror, const rhythm *r) {
    int number = axis == 0             ? (p->number == STANCE ? TURN : p->number - BEAT + TURN_BEAT)
                 : p->number != STANCE ? -1
                 : axis == 1           ? ROLL
                                       : PITCH;
    return number >= 0 && is_free(number, mirror, r->alternates) ? number : -1;
}

rhythm guess_reflexes(track *t, const lesson *l, const rhythm *plain, trial *trials) {
    probe probes[3 * KN_MAX_MUSCLES];
    const gait_muscles *muscles = &l->record.muscles;
    uint32_t count = 0;
    int axes = l->swims ? 3 : 1;
    for (uint32_t i = 0; i < 3 * muscles->count; i++) {
        probe p = {i / 3, STANCE + (int)(i % 3)};
        bool is_used = false;
        for (int axis = 0; axis < axes; axis++)
            is_used |= answer_to(axis, &p, muscles->at[p.muscle].mirror, plain) >= 0;
        if (!is_used) continue;
        p.response = respond(t, plain, &p, trials);
        probes[count++] = p;
    }
    rhythm r = *plain;
    for (int axis = 0; axis < axes; axis++) {
        mat spread = diagonal(all(NOISE * NOISE));
        for (const probe *p = probes; p < probes + count; p++)
            if (answer_to(axis, p, muscles->at[p->muscle].mirror, plain) >= 0)
                add_outer(&spread, p->response, p->response);
        vec weights = scale(inverse_transposed(&spread).column[axis], axis ? -RIGHTING : TURNING);
        for (const probe *p = probes; p < probes + count; p++) {
            int number = answer_to(axis, p, muscles->at[p->muscle].mirror, plain);
            if (number >= 0) r.drives[p->muscle][number] = as_written(dot(weights, p->response));
        }
    }
    return r;
}
