#include "blob/check.h"
#include "material/puppet/puppet.h"

static const char *check_handles(const kn_model_data *model) {
    const kn_stored_puppet *puppet = model->puppet.at;
    uint32_t count = model->handles.count;
    KN_REQUIRE(count > 0 && count <= (puppet->sculpts ? KN_MAX_DENSE_HANDLES : KN_MAX_HANDLES) &&
                   model->handle_order.count == count &&
                   kn_all_below(model->handle_order.at, count, count),
               "a puppet's handles are impossible");
    KN_REQUIRE(puppet->track_count <= model->tracks.count, "a puppet's tracks are not there");
    for (const kn_stored_handle *h = model->handles.at; h < model->handles.at + count; h++)
        KN_REQUIRE((h->track == KN_NONE || h->track < puppet->track_count) &&
                       h->joint < KN_JOINT_COUNT,
                   "a handle follows nothing");
    for (uint32_t i = 0; i < model->actions.count; i++)
        KN_REQUIRE(model->actions.at[i].action <= KN_ACTION_PRESS, "an event is impossible");
    KN_REQUIRE(puppet->sculpts ||
                   (model->column_starts.count == count + 1 &&
                    model->entry_rows.count == model->entries.count &&
                    kn_runs_fit(model->column_starts.at, count, model->entries.count, 1) &&
                    kn_all_below(model->entry_rows.at, model->entries.count, count)),
               "a puppet's factor is impossible");
    KN_REQUIRE(puppet->pair_count <= 2 * (uint64_t)model->entries.count,
               "a puppet's system is impossible");
    return NULL;
}

const char *kn_check_puppet(const kn_model_data *model) {
    uint32_t blocks = model->places.count, vertices = model->vertex_slots.count;
    KN_REQUIRE(model->puppet.count == 1 && model->puppet.at->basis <= KN_BASIS_C4 &&
                   kn_doubles_within(model->puppet.at->center, 3, KN_MAX_DISTANCE),
               "a puppet is impossible");
    KN_REQUIRE(!(model->cage.count | model->stepping.count | model->slots.count |
                 model->tets.count | model->faces.count | model->elastic.count |
                 model->modal.count | model->weave.count | model->cutting.count |
                 model->face_blocks.count | model->example_sets.count | model->muscles.count |
                 model->gait.count | model->pins.count),
               "a puppet has a cage");
    KN_REQUIRE(blocks > 0 && blocks <= KN_MAX_NODES &&
                   kn_all_below(model->vertex_slots.at, vertices, blocks * KN_BLOCK) &&
                   model->normal_groups.count == vertices &&
                   kn_all_below(model->normal_groups.at, vertices, model->group_normals.count),
               "a puppet's vertices are not there");
    KN_REQUIRE(
        !model->weight_starts.count ||
            (model->weight_starts.count == blocks + 1 &&
             model->weight_handles.count == model->weights.count &&
             kn_runs_fit(model->weight_starts.at, blocks, model->weights.count, 0) &&
             kn_all_below(model->weight_handles.at, model->weights.count, model->handles.count)),
        "a puppet's weights are impossible");
    return check_handles(model);
}
