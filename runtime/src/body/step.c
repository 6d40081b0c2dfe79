#include "body/step.h"

#include "body/registry.h"

static void run_chunks(void *context, uint32_t first, uint32_t end) {
    const kn_stepper *s = context;
    const kn_body *body = s->step.body;
    if (s->threads && first < end && !kn_floats_are_regular())
        body->sums[first].is_irregular = true;
    for (uint32_t chunk = first; chunk < end; chunk++) {
        kn_span span = {chunk * KN_CHUNK, (chunk + 1) * KN_CHUNK, &body->sums[chunk]};
        if (span.end > body->model->slot_count) span.end = body->model->slot_count;
        for (int i = 0; i < 2; i++)
            if (s->pass[i]) s->pass[i](&s->step, span);
    }
}

void kn_run_pass(kn_stepper *s, kn_kernel *first, kn_kernel *second) {
    if (!first && !second) return;
    uint32_t chunks = s->step.body->model->chunk_count;
    s->pass[0] = first;
    s->pass[1] = second;
    if (s->threads) kn_run_in_parallel(s->threads, run_chunks, s, chunks);
    else run_chunks(s, 0, chunks);
}

static void find_gust_phases(const kn_world *world, kn_step *step) {
    for (int i = 0; i < KN_GUSTS; i++) {
        const kn_stored_gust *gust = &step->wind->gusts[i];
        double cycles = -gust->rate * world->blob->info.step * world->clock;
        for (int k = 0; k < 3; k++) cycles += gust->number[k] * step->body->origin[k];
        step->gust_phases[i] = kn_within(cycles, 1e15) ? (float)kn_fraction(cycles) : 0;
    }
}

kn_stepper kn_begin_step(const kn_world *world, kn_body *body, const kn_threads *threads) {
    const kn_surroundings *scene = &world->surroundings;
    kn_step step = {
        .body = body,
        .seconds = (float)world->seconds,
        .gravity = {scene->gravity[0], scene->gravity[1], scene->gravity[2]},
        .substep_count = 1,
        .tick_count = 1,
        .is_viscous = body->relaxed != NULL,
        .keeps_spin = body->relaxed != NULL,

        .water = scene->has_water ? &world->water : NULL,
        .wind = scene->has_wind ? &world->wind : NULL,

        .air = scene->has_wind ? &world->wind : &world->still_air,
        .water_level = (float)(scene->water_level - body->origin[1]),
    };
    if (body->rig) kn_store(step.gravity, (kn_vec){0}); /* its artist has posed it under gravity */
    if (step.wind) find_gust_phases(world, &step);
    return (kn_stepper){step, threads};
}
