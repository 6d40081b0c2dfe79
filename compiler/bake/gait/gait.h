/* Bakes a body's gait, to be played or to be trained. */
#ifndef BAKE_GAIT_GAIT_H
#define BAKE_GAIT_GAIT_H

#include "bake/gait/starts.h"

/* Asks for a blob of one creature alone in its scene's world, and gets what training needs. */
typedef struct lesson {
    arena *memory;
    const char *body, *path; /* its name, and its gait's file */
    bool is_fresh;           /* what that holds is passed over */

    gait_record record; /* with no file, it has muscles and no rounds */
    conditions now;
    bool swims;
    rhythm starts[STARTS]; /* without their periods */
    double usual_period;   /* s, for its size */
} lesson;

/* The body that a lesson is for; null on failure. */
const value *find_pupil(const value *scene, const lesson *l, fault *error);

/* After its material. Does nothing if the body has no gait. */
bool bake_gait(model *m);

#endif
