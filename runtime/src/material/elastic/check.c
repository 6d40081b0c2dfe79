#include "blob/check.h"
#include "material/elastic/elastic.h"

static const char *check_factor(const kn_model_data *model) {
    uint64_t rows = 0, groups = 0, tiles = 0;
    for (uint32_t i = 0; i < model->panels.count; i++) {
        kn_panel panel = model->panels.at[i];
        rows += panel.size;
        KN_REQUIRE(panel.own > 0 && panel.own <= panel.size && panel.size <= model->slots.count &&
                       rows <= model->panel_rows.count,
                   "a panel of a factor is impossible");
        groups += kn_groups_in(panel);
        for (uint32_t group = 0; group < kn_groups_in(panel); group++)
            tiles += kn_tile_rows(panel) - kn_first_tile(group);
    }
    KN_REQUIRE(rows == model->panel_rows.count && groups == model->column_groups.count &&
                   tiles == model->tiles.count,
               "a factor's sections disagree on its size");
    KN_REQUIRE(kn_all_below(model->panel_rows.at, rows, model->slots.count),
               "a factor names a node that is not there");
    return NULL;
}

const char *kn_check_elastic(const kn_model_data *model) {
    uint32_t blocks = model->nodes.count, tet_blocks = model->tet_blocks.count;
    KN_REQUIRE(model->elastic.at->iterations >= 1 &&
                   model->elastic.at->iterations <= KN_MAX_ITERATIONS,
               "a material's iterations are impossible");
    KN_REQUIRE(
        model->tets.count <= KN_MAX_TETS && tet_blocks >= kn_blocks_for(model->tets.count) &&
            tet_blocks <= KN_MAX_TETS / KN_BLOCK && model->rest_inverses.count == tet_blocks &&
            model->tet_slots.count == model->tets.count && model->star_starts.count == blocks + 1,
        "an elastic material does not fit its cage");
    KN_REQUIRE(kn_all_below(model->tet_slots.at, model->tets.count, KN_BLOCK * tet_blocks),
               "a tet has no slot");
    for (uint32_t i = 0; i < tet_blocks; i++)
        KN_REQUIRE(kn_links_fit((const uint32_t[]){4}, 0, model->tet_blocks.at[i].corners, 4,
                                model->slots.count - 1),
                   "a tet links to a node that is not there");
    KN_REQUIRE(kn_links_fit(model->star_starts.at, blocks, model->stars.at, model->stars.count,
                            4 * KN_BLOCK * tet_blocks),
               "a node's tets are not there");
    bool is_implicit = !model->stepping.count || model->stepping.at->is_implicit;
    KN_REQUIRE(model->elastic_nodes.count == (is_implicit ? blocks : 0) &&
                   model->tet_headroom.count == (is_implicit ? 0 : tet_blocks) &&
                   model->contact_modes.count % blocks == 0 &&
                   model->contact_modes.count / blocks <= KN_CONTACT_MODES,
               "an elastic material does not fit its path");
    KN_REQUIRE(!is_implicit || !(model->cutting.count | model->clay.count | model->gas.count),
               "a factor cannot follow cuts, clay or gas");
    KN_REQUIRE(!model->clay.count ||
                   (model->clay.count == 1 && model->clay.at->creep >= 0 &&
                    model->clay.at->creep <= 1e9f && model->tet_yields.count == tet_blocks),
               "a clay is impossible");
    return check_factor(model);
}
