/* Lets a cage come to rest under given strains, as it would under muscles with no other load. */
#ifndef TRAIN_REHEARSAL_H
#define TRAIN_REHEARSAL_H

#include "train/fibers.h"

/* A strain is read from a node's ring, and acts through its tets, and both blur it. This sharpens
 * the motion's strains until they give its shapes back. */
bool sharpen_strains(arena *memory, motion *m, location where, fault *error);

typedef struct misfit {
    double with, without; /* m: root mean squares, with the muscles and with none */
} misfit;

bool measure_misfit(const motion *m, muscle_list muscles, location where, misfit *found,
                    fault *error);

#endif
