#include "passes.h"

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
    if (s->threads) s->threads->parallel_for(s->threads->user, run_chunks, s, chunks);
    else run_chunks(s, 0, chunks);
}
