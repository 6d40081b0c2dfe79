/* Finds the muscle that accounts for most of a motion's strain. */
#ifndef TRAIN_FIBERS_H
#define TRAIN_FIBERS_H

#include "train/motion.h"

typedef struct fitted_muscle {
    vec *fibers;        /* these three are by node */
    double *amplitudes; /* from -1 to 1 */
    double *delays;     /* periods, from 0 up; neighbours' are near, so they may pass 1 */
    double along[FRAMES], across[FRAMES]; /* the logarithms of its ratios */
} fitted_muscle;

typedef LIST(fitted_muscle) muscle_list;

/* Takes what it accounts for out of the motion's strains. */
fitted_muscle extract_muscle(arena *memory, motion *m);

/* The logarithm of its stretch. */
mat muscle_strain(const fitted_muscle *f, uint32_t node, int frame);

/* The mean square, by mass and over time. */
double strain_left(const motion *m);

#endif
