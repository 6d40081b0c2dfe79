/* The numbers of a rhythm that a search may change, each in steps of a size that suits it. */
#ifndef TRAIN_GENES_H
#define TRAIN_GENES_H

#include "bake/gait/gait.h"

typedef struct gene {
    size_t offset; /* in a rhythm */
    double unit;
} gene;

typedef struct genome {
    rhythm base;
    LIST(gene) genes;
    double shortest, longest; /* s: its period */
} genome;

/* Whether symmetry leaves a muscle that number of its drive. */
bool is_free(int number, int mirror, bool alternates);

/* Without `steers`, it has only the stance, the beat and the period. */
genome make_genome(arena *memory, const lesson *l, const rhythm *base, bool steers);

/* From a number for each gene. It is rounded as its file would have it. */
rhythm express(const genome *g, const double *numbers);

#endif
