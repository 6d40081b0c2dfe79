/* Plans a run that is one lap of a looping clip. */
#ifndef OUTPUT_LAP_H
#define OUTPUT_LAP_H

#include "output/output.h"

/* Sets its `warm_up`, `steps` and `period`, by the first of its bodies that has such a clip. */
bool plan_lap(run_plan *plan, fault *error);

#endif
