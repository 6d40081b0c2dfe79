/* A puppet's step: its handles go where they are led, and space is bent to match. */
#include "material/puppet/kernels.h"
#include "material/puppet/puppet.h"

#define STEEPEST 0.5f /* the gradient of one move of a sculpt; at 1 space could fold */

enum { MOST_MOVES = 256 }; /* in a step; handles that need more catch up in the next */

static bool are_same(kn_vec a, kn_vec b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

kn_vec kn_puppet_local(const kn_body *body, const double place[3]) {
    const float *q = body->spawned_as.rotation;
    double local[3];
    kn_rotate((const float[]){q[0], q[1], q[2], -q[3]},
              (const double[]){place[0] - body->origin[0], place[1] - body->origin[1],
                               place[2] - body->origin[2]},
              local);
    return (kn_vec){(float)local[0], (float)local[1], (float)local[2]};
}

static kn_vec lead(const kn_body *body, uint32_t index, double step) {
    const kn_model_data *data = &body->model->data;
    const kn_stored_handle *stored = &data->handles.at[index];
    const kn_handle *own = &kn_puppet_of(body)->handles[index];
    if (own->is_hosted) return own->hosted_place;
    if (stored->glove < body->glove_count) {
        const float *joint = body->gloves[stored->glove].hand.joints[stored->joint];
        return kn_puppet_local(body, (const double[]){joint[0], joint[1], joint[2]});
    }
    if (stored->track == KN_NONE) return kn_vec_of(stored->start);
    uint64_t width = data->puppet.at->track_count;
    kn_samples at = kn_samples_at(step, data->tracks.count / width, false);
    const kn_place *track = data->tracks.at + stored->track;
    return kn_mix(kn_vec_of(track[at.first * width].xyz), kn_vec_of(track[at.second * width].xyz),
                  at.share);
}

static void measure_base(const kn_body *body) {
    kn_puppet *p = kn_puppet_of(body);
    for (uint32_t slot = 0; slot < body->model->slot_count; slot++) {
        kn_box point = {kn_get(p->base, slot), kn_get(p->base, slot)},
               *chunk = &p->chunk_boxes[slot / KN_CHUNK];
        *chunk = slot % KN_CHUNK ? kn_box_union(*chunk, point) : point;
    }
}

static void anchor(const kn_body *body) {
    kn_puppet *p = kn_puppet_of(body);
    for (kn_handle *h = p->handles; h < p->handles + body->model->data.handles.count; h++) {
        if (!are_same(h->start, h->place)) p->has_baked_starts = p->is_prepared = false;
        h->start = h->place;
    }
}

void kn_puppet_act(kn_body *body, kn_action action) {
    kn_puppet *p = kn_puppet_of(body);
    size_t size = body->model->block_count * sizeof *p->base;
    if (action == KN_ACTION_PRESS && !p->is_lifted) return;
    if (action >= KN_ACTION_LIFT) p->is_lifted = action == KN_ACTION_LIFT;
    anchor(body);
    if (p->base == p->places) return;
    if (action == KN_ACTION_ANCHOR) {
        memcpy(p->places, p->base, size);
    } else {
        memcpy(p->base, p->places, size);
        p->has_baked_base = false;
        measure_base(body);
    }
    p->is_current = true;
}

static void obey_actions(kn_body *body, double step) {
    const kn_model_data *data = &body->model->data;
    uint32_t *next = &kn_puppet_of(body)->next_action;
    for (; *next < data->actions.count && data->actions.at[*next].step <= step; ++*next)
        kn_puppet_act(body, (kn_action)data->actions.at[*next].action);
}

void kn_puppet_start_handles(kn_body *body) {
    bool has_strayed = false; /* from where its gloves were when it was baked */
    for (uint32_t i = 0; i < body->model->data.handles.count; i++) {
        kn_handle *h = &kn_puppet_of(body)->handles[i];
        h->place = h->is_hosted ? h->start : lead(body, i, 0);
        kn_vec stray = kn_scale(kn_sub(h->place, h->start), 1e4f / h->radius);
        has_strayed |= kn_dot(stray, stray) > 1;
    }
    if (has_strayed) anchor(body);
}

void kn_puppet_reset(kn_body *body) {
    const kn_model_data *data = &body->model->data;
    kn_puppet *p = kn_puppet_of(body);
    memcpy(p->base, data->places.at, data->places.count * sizeof *p->base);
    memcpy(p->places, data->places.at, data->places.count * sizeof *p->places);
    measure_base(body);
    p->has_baked_starts = !data->puppet.at->sculpts;
    p->has_baked_base = p->is_current = true;
    p->is_lifted = p->is_prepared = false;
    p->next_action = 0;
    for (uint32_t i = 0; i < data->handles.count; i++)
        p->handles[i] =
            (kn_handle){kn_vec_of(data->handles.at[i].start), .radius = data->handles.at[i].radius};
    kn_puppet_start_handles(body);
    obey_actions(body, 0);
}

/* An upper bound on the gradient of the displacement. Where handles crowd, their coefficients are
 * large and cancel, and the bound from the interpolant's native norm is far the tighter. */
static float steepness(const kn_body *body) {
    static const float slopes[] = {2, 2.11f, 2.02f},
                       curvatures[] = {0, 20, 18.67f}; /* by basis, at most */
    const kn_stored_puppet *settings = body->model->data.puppet.at;
    const kn_puppet *p = kn_puppet_of(body);
    float sum = 0, norm = 0, linear = 0;
    for (const kn_handle *h = p->handles; h < p->handles + body->model->data.handles.count; h++) {
        sum +=
            slopes[settings->basis] * kn_sqrtf(kn_dot(h->coefficient, h->coefficient)) / h->radius;
        norm += kn_dot(h->coefficient, kn_sub(h->place, h->start));
    }
    if (!settings->is_mixed && settings->basis != KN_BASIS_C0)
        sum = kn_min(kn_sqrtf(curvatures[settings->basis] * kn_max(norm, 0)) / p->handles->radius,
                     sum);
    for (int i = 0; i < 3; i++) linear += kn_dot(p->linear[i], p->linear[i]);
    return sum + kn_sqrtf(linear);
}

static bool has_moves(const kn_body *body) {
    for (uint32_t i = 0; i < body->model->data.handles.count; i++)
        if (!are_same(kn_puppet_of(body)->handles[i].start, kn_puppet_of(body)->handles[i].place))
            return true;
    return false;
}

static void sculpt(kn_stepper *s) {
    const kn_body *body = s->step.body;
    kn_puppet *p = kn_puppet_of(body);
    for (int move = 0; move < MOST_MOVES && has_moves(body); move++) {
        kn_puppet_solve(body);
        float share = kn_min(STEEPEST / steepness(body), 1);
        kn_handle *end = p->handles + body->model->data.handles.count;
        for (kn_handle *h = p->handles; h < end; h++)
            h->coefficient = kn_scale(h->coefficient, share);
        for (int i = 0; i < 4; i++) p->linear[i] = kn_scale(p->linear[i], share);
        kn_run_pass(s, kn_puppet_kernels_for(body->isa)->bend_space, NULL);
        for (kn_handle *h = p->handles; h < end; h++)
            h->start = share == 1 ? h->place
                                  : kn_add(h->start, kn_scale(kn_sub(h->place, h->start), share));
        p->is_prepared = false;
    }
}

void kn_step_puppet(kn_stepper *s) {
    kn_body *body = s->step.body;
    const kn_model_data *data = &body->model->data;
    kn_puppet *p = kn_puppet_of(body);
    body->age = kn_count_on(body->age, body->span);
    for (uint32_t i = 0; i < data->handles.count; i++) {
        kn_vec place = lead(body, i, body->age);
        p->is_current &= are_same(place, p->handles[i].place);
        p->handles[i].place = place;
    }
    if (p->is_lifted) {
        anchor(body);
    } else if (data->puppet.at->sculpts) {
        sculpt(s);
    } else if (!p->is_current) {
        kn_puppet_solve(body);
        bool has_weights = p->has_baked_starts && p->has_baked_base && data->weight_starts.count;
        kn_run_pass(s,
                    has_weights ? kn_puppet_kernels_for(body->isa)->bend_by_weights
                                : kn_puppet_kernels_for(body->isa)->bend_space,
                    NULL);
    }
    p->is_current = true;
    obey_actions(body, body->age);
}
