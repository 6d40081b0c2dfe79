/* A first guess at a gait's feedback, from what each muscle is seen to do. */
#ifndef TRAIN_REFLEXES_H
#define TRAIN_REFLEXES_H

#include "train/trial.h"

/* Adds feedback to a rhythm that has none. `trials` is room for two. */
rhythm guess_reflexes(track *t, const lesson *l, const rhythm *plain, trial *trials);

#endif
