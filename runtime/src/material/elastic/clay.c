/* When clay flows, and how it heals. kernels/clay.h has the flow. */
#include "body/cells.h"
#include "body/registry.h"
#include "material/elastic/kernels.h"
#include "material/elastic/law.h"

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

static void read_columns(const kn_matrix_block *blocks, uint32_t tet, kn_vec columns[3]) {
    for (int i = 0; i < 3; i++) columns[i] = kn_get_lane(blocks[tet / KN_BLOCK].column[i], tet);
}

static bool is_reshaped(const kn_elastic *e, uint32_t tet, const kn_vec baked[3]) {
    kn_vec plastic[3], was[3];
    read_columns(e->plastic, tet, plastic);
    read_columns(e->inverses, tet, was);
    float change = 0, size = 0;
    for (int i = 0; i < 3; i++) {
        change += kn_length(kn_sub(kn_apply(baked, plastic[i]), was[i]));
        size += kn_length(was[i]);
    }
    return change > 1e-4f * size; /* well above rounding */
}

/* A tet whose corner has slid onto a blade takes in matter that has flowed another way, so its own
 * flow would strain it without bound. It rests as it now lies, or has no stiffness if that is
 * nearly flat. */
void kn_relax_cut_clay(const kn_body *body) {
    const kn_model_data *data = &body->model->data;
    const kn_elastic *e = kn_elastic_of(body);
    for (uint32_t i = 0; i < data->tets.count; i++) {
        uint32_t tet = data->tet_slots.at[i];
        kn_vec baked[3], edges[3], f[3], adjugate[3];
        read_columns(data->rest_inverses.at, tet, baked);
        if (!is_reshaped(e, tet, baked)) continue;
        kn_tet cell = kn_cell_at(data, i);
        for (int k = 0; k < 3; k++)
            edges[k] = kn_sub(kn_xyz(body->position[cell.node[k + 1]]),
                              kn_xyz(body->position[cell.node[0]]));
        for (int k = 0; k < 3; k++) f[k] = kn_apply(edges, baked[k]);
        float size = kn_adjugate(f, adjugate);
        for (int k = 0; k < 3; k++)
            kn_set_lane(e->plastic[tet / KN_BLOCK].column[k], tet,
                        kn_scale(adjugate[k], size > KN_CRUSHED ? 1 / size : 0));
    }
}
