/* A body goes straight by symmetry if only its mirrored muscles beat, as in a hop, or only its
 * opposed ones, as in a trot or a fish's stroke. The others then steer it. That halves the search,
 * and keeps it from limping. */
#include "train/genes.h"

/* Of the usual period for its size. Any quicker would be a buzz. */
#define SHORTEST 0.55
#define LONGEST 1.8

/* An error of tilt is a small number, so its gain takes larger steps. */
#define FEEDBACK_UNIT 3.0
#define PERIOD_UNIT 0.25 /* of the usual */
#define TRIM_UNIT 0.3    /* radians */

static void add_genes(arena *memory, genome *g, const double *first, int count, double unit) {
    for (int i = 0; i < count; i++)
        PUSH(memory, g->genes,
             (gene){(size_t)((const char *)(first + i) - (const char *)&g->base), unit});
}

genome make_genome(arena *memory, const lesson *l, const rhythm *base, bool steers) {
    bool is_stated = l->stated_period > 0;
    genome g = {*base, .shortest = is_stated ? l->stated_period : SHORTEST * l->usual_period,
                .longest = is_stated ? l->stated_period : LONGEST * l->usual_period};
    if (!is_stated) add_genes(memory, &g, &g.base.period, 1, PERIOD_UNIT * l->usual_period);
    if (steers) {
        add_genes(memory, &g, &g.base.trim, 1, TRIM_UNIT);
        add_genes(memory, &g, &g.base.slowing, 1, 1);
    }
    int beating = base->alternates ? -1 : 1;
    for (uint32_t i = 0; i < l->record.muscles.count; i++) {
        int mirror = l->record.muscles.at[i].mirror;
        const double *drive = g.base.drives[i];
        if (mirror != -beating) add_genes(memory, &g, drive + BEAT, 2, 1);
        if (!steers) continue;
        if (mirror != beating) add_genes(memory, &g, drive + TURN_BEAT, 2, 1);
        if (mirror <= 0) add_genes(memory, &g, drive + TURN, 1, 1);
        if (mirror <= 0) add_genes(memory, &g, drive + ROLL, 1, FEEDBACK_UNIT);
        if (mirror >= 0) add_genes(memory, &g, drive + PITCH, 1, FEEDBACK_UNIT);
    }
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
