/* What follows from an elastic body's cut cage. Its tets keep their slots, and its substeps stay as
 * they are, so what a cut has made too quick for those is softened. */
#include "topology/cut.h"

#define SLIVER 2.0f /* times as stiff as it was: more would soften all the tets round it */

static uint32_t slot_of_corner(const kn_tet_block *blocks, uint32_t tet, int corner) {
    return blocks[tet / KN_BLOCK].corners[corner].link[tet % KN_BLOCK] / sizeof(kn_quad);
}

/* The squares of the gradients of its corners' weights. Gives their sum. */
static float find_steepness(const kn_matrix_block *inverses, uint32_t tet, float squares[4]) {
    const kn_lanes(*columns)[3] = inverses[tet / KN_BLOCK].column;
    kn_vec sum = {0};
    for (int k = 0; k < 3; k++) {
        kn_vec row = {columns[0][k][tet % KN_BLOCK], columns[1][k][tet % KN_BLOCK],
                      columns[2][k][tet % KN_BLOCK]};
        squares[k + 1] = kn_dot(row, row);
        sum = kn_add(sum, row);
    }
    squares[0] = kn_dot(sum, sum);
    return squares[0] + squares[1] + squares[2] + squares[3];
}

static void add_quickness(const kn_cut *cut, const kn_model *model, int when) {
    const kn_model_data *data = &model->data;
    for (uint32_t i = 0; i < data->tets.count; i++) {
        uint32_t tet = data->tet_slots.at[i];
        const kn_tet_block *block = &data->tet_blocks.at[tet / KN_BLOCK];
        float squares[4], modulus = (4 + model->stepping.bulk) * block->mu[tet % KN_BLOCK] +
                                    block->lambda[tet % KN_BLOCK];
        find_steepness(data->rest_inverses.at, tet, squares);
        for (int k = 0; k < 4; k++) {
            uint32_t slot = slot_of_corner(data->tet_blocks.at, tet, k);
            cut->cutter->nodes[slot].quickness[when] +=
                modulus * squares[k] * kn_model_inverse_mass(model, slot);
        }
    }
}

/* Its moduli go with its volume. One that is flat or inside out has none. */
static void reshape_tet(const kn_cut *cut, const kn_tet *cell, uint32_t tet) {
    kn_lanes(*columns)[3] = cut->draft->rest_inverses[tet / KN_BLOCK].column;
    kn_tet_block *block = &cut->draft->tet_blocks[tet / KN_BLOCK];
    const kn_lanes(*old)[3] = cut->old->rest_inverses.at[tet / KN_BLOCK].column;
    kn_vec edges[3], adjugate[3];
    float squares[4], was = find_steepness(cut->old->rest_inverses.at, tet, squares);
    for (int k = 0; k < 3; k++)
        edges[k] =
            kn_sub(kn_drafted_rest(cut, cell->node[k + 1]), kn_drafted_rest(cut, cell->node[0]));
    float size = kn_adjugate(edges, adjugate),
          growth = size * kn_dot(kn_get_lane(old[0], tet),
                                 kn_cross(kn_get_lane(old[1], tet), kn_get_lane(old[2], tet)));
    bool is_sound = growth > 0.01f;
    for (int k = 0; k < 3; k++)
        kn_set_lane(columns[k], tet, kn_scale(adjugate[k], is_sound ? 1 / size : 0));
    float factor =
        is_sound
            ? kn_min(growth, SLIVER * was / find_steepness(cut->draft->rest_inverses, tet, squares))
            : 0;
    block->mu[tet % KN_BLOCK] *= factor;
    block->lambda[tet % KN_BLOCK] *= factor;
}

/* Those that have been dropped are left with no stiffness. */
static void copy_tets(const kn_cut *cut) {
    const kn_cutter *c = cut->cutter;
    const kn_model_data *old = cut->old;
    kn_draft *d = cut->draft;
    memset(d->tet_blocks, 0, old->tet_blocks.count * sizeof *d->tet_blocks);
    memset(d->rest_inverses, 0, old->tet_blocks.count * sizeof *d->rest_inverses);
    memcpy(d->tet_headroom, old->tet_headroom.at, old->tet_blocks.count * sizeof *d->tet_headroom);
    cut->data->tet_slots.count = c->cell_count;
    for (uint32_t i = 0; i < c->cell_count; i++) {
        uint32_t tet = d->tet_slots[i] = old->tet_slots.at[c->old_cells[i]], lane = tet % KN_BLOCK;
        kn_tet_block *block = &d->tet_blocks[tet / KN_BLOCK];
        bool has_moved = false;
        kn_copy_slot(d->rest_inverses, tet, old->rest_inverses.at, tet, sizeof *d->rest_inverses);
        block->mu[lane] = old->tet_blocks.at[tet / KN_BLOCK].mu[lane];
        block->lambda[lane] = old->tet_blocks.at[tet / KN_BLOCK].lambda[lane];
        for (int k = 0; k < 4; k++) {
            block->corners[k].link[lane] = c->cells[i].node[k] * (uint32_t)sizeof(kn_quad);
            has_moved |= c->nodes[c->cells[i].node[k]].share > 0;
        }
        if (has_moved) reshape_tet(cut, &c->cells[i], tet);
    }
}

static void lower_headroom(const kn_cut *cut) {
    const kn_cutter *c = cut->cutter;
    add_quickness(cut, cut->body->model, 0);
    add_quickness(cut, &cut->draft->model, 1);
    for (uint32_t i = 0; i < c->cell_count; i++) {
        float share = 1;
        for (int k = 0; k < 4; k++) {
            const kn_cut_node *n = &c->nodes[c->cells[i].node[k]];
            share = kn_min(c->nodes[n->source].quickness[0] / n->quickness[1], share);
        }
        uint32_t tet = cut->draft->tet_slots[i];
        cut->draft->tet_headroom[tet / KN_BLOCK].weight[tet % KN_BLOCK] *= share;
    }
}

static bool link_stars(const kn_cut *cut) {
    const kn_cutter *c = cut->cutter;
    kn_draft *d = cut->draft;
    uint32_t end = 0, none = 4 * KN_BLOCK * cut->old->tet_blocks.count * (uint32_t)sizeof(kn_quad);
    for (uint32_t slot = 0; slot < cut->data->slots.count; slot++) {
        if (slot % KN_BLOCK == 0) d->star_starts[slot / KN_BLOCK] = end;
        uint32_t row = d->star_starts[slot / KN_BLOCK];
        for (uint32_t i = c->star_starts[slot]; i < c->star_starts[slot + 1]; i++, row++) {
            if (row == c->capacity.star_rows) return false;
            for (int lane = 0; lane < KN_BLOCK && row == end; lane++)
                d->stars[row].link[lane] = none;
            end += row == end;
            uint32_t tet = d->tet_slots[c->stars[i]], corner = 0;
            while (c->cells[c->stars[i]].node[corner] != slot) corner++;
            d->stars[row].link[slot % KN_BLOCK] =
                ((tet / KN_BLOCK * 4 + corner) * KN_BLOCK + tet % KN_BLOCK) *
                (uint32_t)sizeof(kn_quad);
        }
    }
    cut->data->stars.count = d->star_starts[cut->data->nodes.count] = end;
    cut->data->star_starts.count = cut->data->nodes.count + 1;
    return true;
}

bool kn_link_tets(const kn_cut *cut) {
    copy_tets(cut);
    lower_headroom(cut);
    return link_stars(cut);
}
