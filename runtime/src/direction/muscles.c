/* The muscles' clocks and gains. kernels/muscle.h turns them into stretch. */
#include "direction/direction.h"
#include "direction/gait.h"
#include "direction/rig/rig.h"

#define MAX_GAIN 16

#define MAX_TEMPO 1000

void kn_ease_muscles(kn_body *body) {
    const kn_model *model = body->model;
    for (uint32_t i = 0; i < model->info.muscle_count; i++) {
        double seconds = body->age * model->step, span = model->data.muscles.at[i].ease_in;
        double t = seconds < span ? seconds / span : 1;
        body->muscles[i].effort = body->muscles[i].gain * (float)(t * t * (3 - 2 * t));
        if (body->rig) body->muscles[i].effort *= kn_flexion_of(body, i);
    }
    if (kn_gait_works_muscles(body)) kn_lead_muscles(body);
}

void kn_advance_clocks(kn_body *body) {
    const kn_model *model = body->model;
    body->age = kn_count_on(body->age, body->span);
    for (uint32_t i = 0; i < model->info.muscle_count && !body->is_rigid; i++) {
        kn_muscle_state *muscle = &body->muscles[i];
        double cycles = body->seconds / model->data.muscles.at[i].period * muscle->tempo;
        muscle->cycle = kn_fraction(muscle->cycle + cycles);
    }
}

kn_status kn_body_set_muscle_gain(kn_world *world, kn_body_id id, uint32_t muscle, float gain) {
    kn_body *body = kn_find_body(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (muscle >= body->model->info.muscle_count || !kn_within(gain, MAX_GAIN))
        return KN_ERROR_ARGUMENT;
    if (gain != body->muscles[muscle].gain) kn_wake(world, id.index);
    body->muscles[muscle].gain = gain;
    return KN_OK;
}

kn_status kn_body_set_muscle_tempo(kn_world *world, kn_body_id id, uint32_t muscle, float tempo) {
    kn_body *body = kn_find_body(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (muscle >= body->model->info.muscle_count || !kn_within(tempo, MAX_TEMPO))
        return KN_ERROR_ARGUMENT;
    if (tempo != body->muscles[muscle].tempo) kn_wake(world, id.index);
    body->muscles[muscle].tempo = tempo;
    return KN_OK;
}

static void read_fiber(const kn_body *body, uint32_t muscle, uint32_t slot, float fiber[4]) {
    uint32_t block = slot / KN_BLOCK, lane = slot % KN_BLOCK;
    const kn_lanes *along = kn_model_muscle_block(body->model, muscle, slot)->along;
    double stretched[3] = {0}, rotated[3], square = 0;
    float rotation[4];
    for (int i = 0; i < 4; i++) rotation[i] = body->rotations[block].xyzw[i][lane];
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++)
            stretched[i] += (double)body->stretch[block].column[j][i][lane] * along[j][lane];
        square += stretched[i] * stretched[i];
    }
    kn_rotate(rotation, stretched, rotated);
    fiber[3] = kn_sqrtf((float)square);
    for (int i = 0; i < 3; i++) fiber[i] = (float)rotated[i] / fiber[3];
}

kn_status kn_body_read_fibers(const kn_world *world, kn_body_id id, uint32_t muscle, void *fibers,
                              size_t stride) {
    const kn_body *body = kn_find_body(world, id);
    float fiber[4];
    if (!body) return KN_ERROR_NO_BODY;
    if (muscle >= body->model->info.muscle_count || !fibers ||
        !kn_settle_stride(&stride, sizeof fiber))
        return KN_ERROR_ARGUMENT;
    for (uint32_t node = 0; node < body->model->info.node_count; node++) {
        read_fiber(body, muscle, body->model->data.slots.at[node], fiber);
        memcpy((char *)fibers + node * stride, fiber, sizeof fiber);
    }
    return KN_OK;
}
