/* Saves and restores a cut body's own model. */
#include "material/materials.h"
#include "topology/cut.h"

#define SERIALIZE_SECTION(name, element, capacity)                                                 \
    kn_serialize_count(t, &data->name.count, capacity);                                            \
    KN_SERIALIZE_ALL(t, draft->name, data->name.count);

#define SERIALIZE_OPTIONAL(name, element, capacity)                                                \
    if ((capacity) > 0) {                                                                          \
        SERIALIZE_SECTION(name, element, capacity)                                                 \
    }

static void serialize_sections(kn_archive *t, const kn_body *body, kn_draft *draft) {
    const kn_capacity *r = &body->cutter->capacity;
    const kn_model_data *d = &body->uncut->data;
    kn_model_data *data = &draft->model.data;
    uint64_t blocks = kn_blocks_for(r->nodes);
    KN_DRAFT_SECTIONS(SERIALIZE_SECTION)
    KN_OPTIONAL_DRAFT_SECTIONS(SERIALIZE_OPTIONAL)
}

/* A cut body's model, which is checked as a blob's is. */
void kn_serialize_cuts(kn_archive *t, kn_body *body) {
    uint32_t cuts = body->model->info.cut_count, pieces = body->model->info.piece_count;
    if (t->in && cuts) kn_uncut(body);
    KN_SERIALIZE(t, cuts);
    if (body->uncut->data.tear_strains.count) KN_SERIALIZE(t, body->cutter->calm_until);
    if (!cuts) return;
    kn_draft *draft = &body->cutter->drafts[body->model == &body->cutter->drafts[1].model];
    kn_model_data *data = &draft->model.data;
    if (t->in) {
        kn_begin_draft(draft, body->model);
        data->originals.count = 0;
    }
    kn_serialize_count(t, &pieces, KN_MAX_PIECES);
    serialize_sections(t, body, draft);
    if (t->in && !kn_expect(t, !t->is_malformed && !kn_check_model(data))) return;
    for (uint32_t slot = 0; slot < data->slots.count; slot++)
        kn_serialize_count(t, &draft->piece_of_slot[slot], pieces - 1);
    for (uint32_t i = 0; i < data->colors.count; i++) {
        kn_serialize_count(t, &draft->lineages[i].weld, data->colors.count - 1);
        KN_SERIALIZE(t, draft->lineages[i].lump);
    }
    if (body->uncut->data.tear_strains.count) {
        kn_serialize_count(t, &draft->crack_count, 32);
        KN_SERIALIZE_ALL(t, draft->sides, kn_cell_count(data));
    }
    kn_expect(t, !data->tear_strains.count == !body->uncut->data.tear_strains.count &&
                     data->tet_blocks.count == body->uncut->data.tet_blocks.count &&
                     kn_cell_count(data) <= kn_cell_count(&body->uncut->data));
    if (!kn_expect(t, pieces > 0) || !t->in) return;
    for (uint32_t node = 0; node < data->slots.count; node++)
        draft->pieces[node] = draft->piece_of_slot[draft->slots[node]];
    kn_finish_draft(draft, cuts, pieces);
    body->model = &draft->model;
}
