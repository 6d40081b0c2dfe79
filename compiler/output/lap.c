#include "output/lap.h"

#include "base/vec.h"

#define SETTLING 4.0  /* s in which flesh forgets how it began */
#define PATIENCE 20.0 /* s more, in which to find a lap that begins on a step */
#define ON_TIME 1e-4  /* of a step */
#define MOST_STEPS 1e9

enum { MOST_LAPS = 100 };

bool plan_lap(run_plan *plan, fault *error) {
    const kn_blob *blob = plan->world.blob;
    const kn_placement *body = NULL;
    for (uint32_t i = plan->end_body; i-- > plan->first_body;) {
        const kn_rig_info *rig = kn_model_rig(kn_blob_body(blob, i)->model);
        if (rig && rig->period > 0) body = kn_blob_body(blob, i);
    }
    if (!body || plan->live_hands)
        return FAIL(error, in_file("knead"),
                    "--loop needs a body whose last clip loops, and no live glove");
    const kn_rig_info *rig = kn_model_rig(body->model);
    double step = kn_blob_scene(blob)->step, start = rig->last_start - body->time_offset,
           first = start + rig->period * ceil((greater(start, 0) + SETTLING - start) / rig->period),
           best = INFINITY;
    if (!((first + PATIENCE + rig->period) / step < MOST_STEPS))
        return FAIL(error, in_file("knead"), "--loop: the clip is too slow, or starts too late");
    for (int lap = 0; lap < MOST_LAPS && lap * rig->period <= PATIENCE; lap++) {
        double steps = (first + lap * rig->period) / step, lateness = ceil(steps) - steps;
        if (lateness > best - ON_TIME) continue;
        best = lateness;
        plan->warm_up = (uint64_t)ceil(steps);
    }
    plan->period = rig->period;
    plan->steps = (uint64_t)greater(round(rig->period / step) - 1, 1);
    return true;
}
