/* When clay flows, and how it heals. kernels/clay.h has the flow. */
#include "body/registry.h"
#include "material/elastic/kernels.h"

/* Between flows, each of which costs as much as a few. A wave crosses two tets in these. */
enum { FLOW_SUBSTEPS = 4 };

kn_status kn_body_heal(kn_world *world, kn_body_id id, double seconds) {
    const kn_body *body = kn_find_and_wake(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (!body->model->data.clay.count || !body->model->data.elastic.count)
        return KN_ERROR_UNSUPPORTED;
    if (!(seconds > 0 && seconds <= 1e6)) return KN_ERROR_ARGUMENT;
    kn_elastic_of(body)->healing = seconds;
    return KN_OK;
}

/* What is left of a dent goes with the square of the time that is left, so it arrives at rest. */
static void heal(kn_stepper *s, const kn_elastic_kernels *k, double seconds) {
    kn_elastic *e = kn_elastic_of(s->step.body);
    float share = e->healing > seconds ? (float)(1 - seconds / e->healing) : 0;
    for (uint32_t tet = 0; tet < KN_BLOCK * s->step.body->model->data.tet_blocks.count; tet++) {
        const kn_matrix_block *old = &e->plastic[tet / KN_BLOCK];
        for (int i = 0; i < 3; i++)
            kn_set_lane(e->plastic[tet / KN_BLOCK].column[i], tet,
                        kn_mix(kn_axis(i), kn_get_lane(old->column[i], tet), share * share));
    }
    e->healing *= share;
    kn_run_pass(s, k->reshape, k->prepare_rests);
}

static void flow(kn_stepper *s, const kn_elastic_kernels *k, double seconds) {
    float creep = s->step.body->model->data.clay.at->creep;
    if (!kn_elastic_of(s->step.body)->is_prepared) kn_run_pass(s, k->prepare_rests, NULL);
    s->step.retention = creep > 0 ? (float)kn_decay(creep * seconds) : 0;
    kn_run_pass(s, k->flow, NULL);
    kn_run_pass(s, k->pool_volumes, NULL);
    kn_run_pass(s, k->trade_volumes, k->prepare_rests);
}

void kn_shape_clay(kn_stepper *s) {
    kn_elastic *e = kn_elastic_of(s->step.body);
    uint32_t left = s->step.substep_count - s->step.substep;
    if (s->step.substep % FLOW_SUBSTEPS) return;
    (e->healing > 0 ? heal : flow)(s, kn_elastic_kernels_for(s->step.body->isa),
                                   (double)s->step.seconds *
                                       (left < FLOW_SUBSTEPS ? left : FLOW_SUBSTEPS));
    e->is_prepared = true;
}
