/* All that a body carries from one step to the next. */
#include "../cut/cut.h"
#include "../modal/modal.h"
#include "../puppet/puppet.h"
#include "transfer.h"

#define PASS_SECTION(name, element, room)                                                          \
    kn_pass_count(t, &data->name.count, room);                                                     \
    KN_PASS_ALL(t, draft->name, data->name.count);

static void pass_sections(kn_transfer *t, const kn_body *body, kn_draft *draft) {
    const kn_room *r = &body->cutter->room;
    const kn_model_data *d = &body->spawned_as.model->data;
    kn_model_data *data = &draft->model.data;
    uint64_t blocks = kn_blocks_for(r->nodes);
    KN_DRAFT_SECTIONS(PASS_SECTION)
}

/* A cut body's model, which is checked as a blob's is. */
static void pass_cuts(kn_transfer *t, kn_body *body) {
    uint32_t cuts = body->model->info.cut_count, pieces = body->model->info.piece_count;
    if (t->in && cuts) kn_heal(body);
    KN_PASS(t, cuts);
    if (!cuts) return;
    kn_draft *draft = &body->cutter->drafts[body->model == &body->cutter->drafts[1].model];
    kn_model_data *data = &draft->model.data;
    if (t->in) {
        kn_begin_draft(draft, body->model);
        data->originals.count = 0;
    }
    kn_pass_count(t, &pieces, KN_MAX_PIECES);
    pass_sections(t, body, draft);
    if (t->in && !kn_expect(t, !t->is_malformed && !kn_check_model(data))) return;
    for (uint32_t slot = 0; slot < data->slots.count; slot++)
        kn_pass_count(t, &draft->piece_of_slot[slot], pieces - 1);
    for (uint32_t i = 0; i < data->colors.count; i++) {
        kn_pass_count(t, &draft->lineages[i].weld, data->colors.count - 1);
        KN_PASS(t, draft->lineages[i].lump);
    }
    if (!kn_expect(t, pieces > 0) || !t->in) return;
    for (uint32_t node = 0; node < data->slots.count; node++)
        draft->pieces[node] = draft->piece_of_slot[draft->slots[node]];
    kn_finish_draft(draft, cuts, pieces);
    body->model = &draft->model;
}

static void pass_direction(kn_transfer *t, kn_body *body) {
    const kn_model *model = body->model;
    for (kn_muscle_state *m = body->muscles; m < body->muscles + model->info.muscle_count; m++) {
        KN_PASS(t, m->cycle);
        KN_PASS(t, m->gain);
        KN_PASS(t, m->tempo);
        KN_PASS(t, m->effort);
        kn_expect(t, kn_within(m->cycle, 1) && kn_within(m->tempo, 1e6));
    }
    for (kn_pin_state *pin = body->pins; pin < body->pins + model->info.pin_count; pin++) {
        KN_PASS(t, pin->position);
        KN_PASS(t, pin->rotation);
        KN_PASS(t, pin->load);
        kn_pass_flag(t, &pin->held);
    }
    kn_pass_flag(t, &body->is_pinned);
    kn_pass_flag(t, &body->anchors_are_stale);
    kn_expect(t, !body->is_pinned || model->info.pin_count);
    if (model->info.pin_count) KN_PASS_ALL(t, body->anchor, model->slot_count);
    KN_PASS(t, body->keys.turn);
    KN_PASS_ALL(t, body->keys.pose, model->slot_count);
    KN_PASS_ALL(t, body->keys.turns, model->block_count);
    KN_PASS(t, body->path);
    kn_example_state *e = &body->examples;
    KN_PASS_ALL(t, e->weights, model->example_count);
    KN_PASS_ALL(t, e->fits, model->example_count);
    for (uint32_t i = 0; i < model->info.example_set_count; i++) kn_pass_flag(t, &e->is_hosted[i]);
    for (int i = 0; i < 2; i++) KN_PASS_ALL(t, e->turns[i], model->block_count);
}

static void pass_solver(kn_transfer *t, const kn_model *model, kn_solver *s) {
    uint32_t tets = model->data.tet_blocks.count;
    KN_PASS(t, s->info.iterations);
    KN_PASS(t, s->info.substitutions);
    KN_PASS(t, s->info.contacts);
    bool *const flags[] = {&s->info.converged, &s->has_outer, &s->is_touching, &s->is_wild};
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) kn_pass_flag(t, flags[i]);
    KN_PASS(t, s->outer_give);
    KN_PASS(t, s->past_support);
    KN_PASS(t, s->contact_give);
    KN_PASS(t, s->stored_energy);
    KN_PASS_ALL(t, s->tet_turns, tets);
    KN_PASS_ALL(t, s->old_strains, model->data.elastic.at->viscosity > 0 ? tets : 0);
    KN_PASS_ALL(t, s->inverses, tets);
    KN_PASS_ALL(t, s->support, model->block_count);
    KN_PASS_ALL(t, s->outer, s->has_outer ? model->block_count : 0);
}

static void pass_company(kn_transfer *t, const kn_world *world, kn_company *c) {
    KN_PASS(t, c->traced_from);
    KN_PASS(t, c->deepest);
    KN_PASS(t, c->ground_load);
    KN_PASS(t, c->still_steps);
    kn_pass_flag(t, &c->is_emerging);
    kn_pass_count(t, &c->trace_count, c->room);
    KN_PASS_ALL(t, c->traces, c->trace_count);
    for (uint32_t i = 0; i < c->trace_count; i++) {
        uint32_t who = (uint32_t)(c->traces[i].key >> 32);
        kn_expect(t, who >= KN_A_HOLD ||
                         (who & KN_INDEX_BITS) <
                             (who < KN_A_COLLIDER ? world->seat_count : world->collider_count));
    }
}

static void pass_modal(kn_transfer *t, const kn_model *model, kn_modal *m) {
    KN_PASS(t, m->time);
    KN_PASS(t, m->turn);
    KN_PASS(t, m->velocity);
    KN_PASS(t, m->angular_momentum);
    KN_PASS_ALL(t, m->modes, model->info.mode_count);
}

static void pass_puppet(kn_transfer *t, const kn_model *model, kn_puppet *p) {
    KN_PASS_ALL(t, p->base, model->block_count);
    if (p->places != p->base) KN_PASS_ALL(t, p->places, model->block_count);
    KN_PASS_ALL(t, p->chunk_boxes, model->chunk_count);
    for (uint32_t i = 0; i < model->info.handle_count; i++) {
        kn_handle *h = &p->handles[i];
        KN_PASS(t, h->start);
        KN_PASS(t, h->place);
        KN_PASS(t, h->hosted_place);
        kn_pass_flag(t, &h->is_hosted);
        if (t->in) h->radius = model->data.handles.at[i].radius;
    }
    KN_PASS(t, p->next_action);
    bool *const flags[] = {&p->is_lifted, &p->has_baked_starts, &p->has_baked_base, &p->is_current};
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) kn_pass_flag(t, flags[i]);
    kn_expect(t, !p->has_baked_starts || !model->data.puppet.at->sculpts);
    if (t->in) p->is_prepared = false;
}

void kn_pass_body(kn_transfer *t, const kn_world *world, kn_body *body) {
    KN_PASS(t, body->origin);
    KN_PASS(t, body->age);
    if (body->puppet) {
        pass_puppet(t, body->model, body->puppet);
        return;
    }
    if (body->cutter) pass_cuts(t, body);
    const kn_model *model = body->model;
    KN_PASS(t, body->center);
    KN_PASS(t, body->bounds);
    KN_PASS(t, body->speeds);
    kn_pass_flag(t, &body->is_sound);
    KN_PASS_ALL(t, body->position, model->slot_count);
    KN_PASS_ALL(t, body->velocity, model->slot_count);
    KN_PASS_ALL(t, body->turn, model->block_count);
    KN_PASS_ALL(t, body->stretch, model->block_count);
    if (t->in && body->is_forced) memset(body->force, 0, model->slot_count * sizeof *body->force);
    kn_pass_flag(t, &body->is_forced);
    KN_PASS_ALL(t, body->force, body->is_forced ? model->slot_count : 0);
    pass_direction(t, body);
    if (body->solver) pass_solver(t, model, body->solver);
    if (body->modal) pass_modal(t, model, body->modal);
    else pass_company(t, world, &body->company);
}
