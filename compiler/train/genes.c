/* A body goes straight by symmetry if only its mirrored muscles beat, as in a hop, or only its
 * opposed ones, as in a trot or a fish's stroke. The others then steer it. That halves the search,
 * and keeps it from limping. */
#include "train/genes.h"

/* Of the usual period for its size. Any quicker would be a buzz. */
#define SHORTEST 0.5
#define LONGEST 1.8

/* An error of tilt is a small number, so its gain takes larger steps. */
#define FEEDBACK_UNIT 2.0
#define PERIOD_UNIT 0.25 /* of the usual */
#define TRIM_UNIT 0.3    /* radians */

bool is_free(int number, int mirror, bool alternates) {
    int beating = alternates ? -1 : 1;
    const int mirrors[DRIVE_SIZE] = {
        [STANCE] = 1, [BEAT] = beating, beating,     [TURN_BEAT] = -beating,
        -beating,     [TURN] = -1,      [ROLL] = -1, [PITCH] = 1};
    return mirror == 0 || mirror == mirrors[number];
}

static void add_gene(arena *memory, genome *g, const double *number, double unit) {
    PUSH(memory, g->genes, (gene){(size_t)((const char *)number - (const char *)&g->base), unit});
}

genome make_genome(arena *memory, const lesson *l, const rhythm *base, bool steers) {
    bool is_stated = l->now.period > 0;
    genome g = {*base, .shortest = is_stated ? l->now.period : SHORTEST * l->usual_period,
                .longest = is_stated ? l->now.period : LONGEST * l->usual_period};
    if (!is_stated) add_gene(memory, &g, &g.base.period, PERIOD_UNIT * l->usual_period);
    if (steers) {
        add_gene(memory, &g, &g.base.trim, TRIM_UNIT);
        add_gene(memory, &g, &g.base.slowing, 1);
    }
    for (uint32_t i = 0; i < l->record.muscles.count; i++)
        for (int k = l->swims ? BEAT : STANCE; k < (steers ? DRIVE_SIZE : TURN_BEAT); k++)
            if (is_free(k, l->record.muscles.at[i].mirror, base->alternates))
                add_gene(memory, &g, &g.base.drives[i][k], k >= ROLL ? FEEDBACK_UNIT : 1);
    return g;
}

rhythm express(const genome *g, const double *numbers) {
    rhythm r = g->base;
    for (uint32_t i = 0; i < g->genes.count; i++) {
        double *number = (double *)((char *)&r + g->genes.at[i].offset);
        *number = as_written(clamp(*number + g->genes.at[i].unit * numbers[i], -99, 99));
    }
    r.period = as_written(clamp(r.period, g->shortest, g->longest));
    r.slowing = clamp(r.slowing, 0, 1);
    return r;
}
