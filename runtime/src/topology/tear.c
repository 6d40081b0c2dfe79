/* Tearing. Where a node is strained too far, a crack is *scored*: the cage and the render mesh are
 * fitted to a wavy blade, square to the stretch, that runs through the whole rest shape. That parts
 * nothing yet. The crack then *opens* node by node, wherever the strain on it is too great. So it
 * runs, or stops, as the load has it, and leaves two clean faces. */
#include "base/union_find.h"
#include "body/cells.h"
#include "body/kernels.h"
#include "body/sheet.h"
#include "topology/cut.h"

#define WAVINESS 0.3f /* of a spacing: the cage can follow no more */
#define CALM 0.1      /* s after a crack has moved, in which the load settles to it */

enum {
    MOST_CRACKS = 32,  /* the bits of a cell's sides */
    FEWEST_CELLS = 16, /* that cracks may enclose: fewer are dust */
    MOST_TRIES = 8     /* at a new crack, in a step */
};

/* Cloth gives far on the bias with no harm to its yarns. So the greatest stretch counts only by the
 * share `shear`, and those of the warp and the weft count whole. */
static float stretch_of_yarns(const kn_body *body, uint32_t slot, const kn_vec columns[3],
                              kn_vec *way) {
    const kn_stored_cloth *cloth = body->model->data.cloth.at;
    kn_vec normal = kn_unit(kn_fan_area(body->model, NULL, slot), kn_axis(2)),
           warp = kn_warp_under(cloth, normal);
    const kn_vec yarns[2] = {warp, kn_cross(normal, warp)};
    float most = 1 + cloth->shear * (kn_length(kn_apply(columns, *way)) - 1);
    for (int i = 0; i < 2; i++) {
        float stretch = kn_length(kn_apply(columns, yarns[i]));
        if (stretch > most) *way = yarns[i];
        most = kn_max(stretch, most);
    }
    return most;
}

/* The greatest stretch at a node, by power iteration, with its direction in the rest frame. */
static float stretch_at(const kn_body *body, uint32_t slot, kn_vec *way) {
    const kn_quad *f = body->rows[slot].quad;
    const kn_vec columns[3] = {kn_xyz(f[0]), kn_xyz(f[1]), kn_xyz(f[2])};
    kn_vec squares[3];
    float bound = 0,
          limit = 1 + body->model->data.tear_strains.at[slot / KN_BLOCK].weight[slot % KN_BLOCK];
    int longest = 0;
    for (int i = 0; i < 3; i++) {
        squares[i] = kn_apply_transposed(columns, columns[i]);
        bound = kn_max(kn_abs(squares[i].x) + kn_abs(squares[i].y) + kn_abs(squares[i].z), bound);
        if (kn_part(squares[i], i) > kn_part(squares[longest], longest)) longest = i;
    }
    *way = kn_axis(longest);
    if (!(bound > limit * limit)) return 1;
    for (int round = 0; round < 8; round++) /* less nearly 1, since strains may be small */
        *way = kn_unit(kn_add_scaled(kn_apply(squares, *way), *way, -0.8f), *way);
    return kn_is_sheet(body->model) ? stretch_of_yarns(body, slot, columns, way)
                                    : kn_length(kn_apply(columns, *way));
}

bool kn_measure_overstrain(const kn_body *body) {
    const kn_model *model = body->model;
    const kn_cutter *c = body->cutter;
    bool is_overstrained = false;
    if (kn_is_sheet(model)) kn_measure_sheet(body, body->position);
    else kn_body_kernels_for(body->isa)->measure_gradients(body);
    for (uint32_t slot = 0; slot < model->info.node_count; slot++) {
        c->overstrain[slot] = (stretch_at(body, slot, &(kn_vec){0}) - 1) /
                              model->data.tear_strains.at[slot / KN_BLOCK].weight[slot % KN_BLOCK];
        c->is_spared[slot] = false;
        is_overstrained |= c->overstrain[slot] > 1;
    }
    for (uint32_t slot = 0; slot < model->info.node_count && body->is_pinned && is_overstrained;
         slot++)
        if (body->anchor[slot].w > 0) kn_spare_node(body, slot);
    return is_overstrained;
}

void kn_spare_node(const kn_body *body, uint32_t slot) {
    const kn_model_data *data = &body->model->data;
    body->cutter->is_spared[slot] = true;
    for (uint32_t row = data->ring_starts.at[slot / KN_BLOCK];
         row < data->ring_starts.at[slot / KN_BLOCK + 1]; row++) {
        uint32_t other = data->rings.at[row].link[slot % KN_BLOCK] / sizeof(kn_quad);
        if (other < data->slots.count) body->cutter->is_spared[other] = true;
    }
}

/* ---- Opening ---- */

static void list_old_cells(const kn_cut *cut) {
    kn_cutter *c = cut->cutter;
    c->cell_count = kn_cell_count(cut->old);
    for (uint32_t i = 0; i < c->cell_count; i++)
        c->cells[i] = kn_cell_at(cut->old, c->old_cells[i] = i);
    kn_find_stars(cut, cut->old->slots.count);
}

/* A bit for each that runs through a node, and is closed there. */
static uint32_t cracks_at(const kn_cutter *c, const uint32_t *sides, uint32_t slot) {
    uint32_t bits = 0;
    for (uint32_t i = c->star_starts[slot]; i < c->star_starts[slot + 1]; i++)
        bits |= sides[c->stars[i]] ^ sides[c->stars[c->star_starts[slot]]];
    return bits;
}

/* Chooses the nodes of one crack. False if none is to open. */
static bool choose_opening(const kn_cut *cut, const uint32_t *sides) {
    const kn_cutter *c = cut->cutter;
    uint32_t bits = 0;
    for (uint32_t slot = 0; slot < cut->old->slots.count; slot++)
        if (c->overstrain[slot] > 1) bits |= cracks_at(c, sides, slot);
    if (!bits) return false;
    uint32_t crack = 1u << kn_lowest_bit(bits);
    for (uint32_t slot = 0; slot < cut->old->slots.count; slot++)
        if (c->overstrain[slot] > 1 && cracks_at(c, sides, slot) & crack)
            c->nodes[slot].toward = slot;
    for (uint32_t i = 0; i < c->cell_count; i++) c->is_in_front[i] = (sides[i] & crack) != 0;
    return true;
}

/* The cell that has most of an embedding's nodes, by the stars of the old cage. */
static uint32_t cell_of(const kn_cut *cut, const kn_embedding *e) {
    const kn_cutter *c = cut->cutter;
    uint32_t first = cut->old->slots.at[e->nodes[0]], found = 0, most = 0;
    for (uint32_t i = c->star_starts[first]; i < c->star_starts[first + 1]; i++) {
        kn_tet cell = kn_cell_at(cut->old, c->stars[i]);
        uint32_t shared = 0;
        for (int k = 0; k < 16; k++)
            shared += cell.node[k / 4] == cut->old->slots.at[e->nodes[k % 4]];
        if (shared > most) found = c->stars[i];
        if (shared > most) most = shared;
    }
    return found;
}

/* It has been cut already, so each vertex only goes with its cell. */
static void keep_surface(const kn_cut *cut) {
    const kn_model_data *old = cut->old;
    kn_draft *d = cut->draft;
    kn_copy_vertices(cut);
    memcpy(d->lineages, cut->old_lineages, old->colors.count * sizeof *d->lineages);
    if (old->triangles.count)
        memcpy(d->triangles, old->triangles.at, old->triangles.count * sizeof *d->triangles);
    if (old->shadings.count)
        memcpy(d->shadings, old->shadings.at, old->shadings.count * sizeof *d->shadings);
    for (uint32_t i = 0; i < old->embedding.count; i++)
        for (int k = 0; k < 4; k++) {
            uint32_t twin = cut->cutter->nodes[old->slots.at[old->embedding.at[i].nodes[k]]].twin;
            if (twin != KN_NONE && cut->cutter->is_in_front[cell_of(cut, &old->embedding.at[i])])
                d->embedding[i].nodes[k] = twin;
        }
}

static kn_status open_crack(kn_body *body) {
    const kn_draft *old = kn_draft_of(body);
    if (!old || !old->crack_count) return KN_OK;
    kn_cut cut = kn_begin_cut(body);
    kn_list_nodes(&cut);
    list_old_cells(&cut);
    if (!choose_opening(&cut, old->sides)) return KN_OK;
    if (!kn_split_cage(&cut)) return KN_ERROR_NO_ROOM;
    keep_surface(&cut);
    if (!kn_link_cage(&cut)) return KN_ERROR_NO_ROOM;
    kn_gather_strays(&cut);
    kn_take_draft(body, &cut);
    return KN_OK;
}

/* ---- Scoring ---- */

/* Groups the cells that no crack parts, and gives the small groups on one side of the new crack to
 * the other. */
static void sweep_dust(const kn_cut *cut, bool side) {
    const kn_cutter *c = cut->cutter;
    const kn_draft *old = kn_draft_of(cut->body);
    for (uint32_t i = 0; i < c->cell_count; i++) c->cell_groups[i] = i;
    memset(c->group_sizes, 0, c->cell_count * sizeof *c->group_sizes);
    for (uint32_t slot = 0; slot < cut->old->slots.count; slot++)
        for (const uint32_t *first = c->stars + c->star_starts[slot], *a = first;
             a < c->stars + c->star_starts[slot + 1]; a++) {
            const uint32_t *b = first;
            while (c->is_in_front[*a] != c->is_in_front[*b] ||
                   (old && old->sides[c->old_cells[*a]] != old->sides[c->old_cells[*b]]))
                b++;
            kn_join(c->cell_groups, *a, *b);
        }
    for (uint32_t i = 0; i < c->cell_count; i++) c->group_sizes[kn_root_of(c->cell_groups, i)]++;
    for (uint32_t i = 0; i < c->cell_count; i++)
        if (c->is_in_front[i] == side &&
            c->group_sizes[kn_root_of(c->cell_groups, i)] < FEWEST_CELLS)
            c->is_in_front[i] = !side;
}

/* False if the crack would not run through the node. */
static bool aim_crack(kn_cut *cut, uint32_t slot) {
    const kn_cutter *c = cut->cutter;
    for (uint32_t i = 0; i < cut->old->slots.count; i++)
        c->rests[i] = kn_quad_of(kn_model_rest(cut->body->model, i), 0);
    stretch_at(cut->body, slot, &cut->axes[2]);
    cut->axes[0] = kn_perpendicular(cut->axes[2]);
    cut->axes[1] = kn_cross(cut->axes[2], cut->axes[0]);
    cut->point = kn_xyz(c->rests[slot]);
    cut->half[0] = cut->half[1] = 1e30f;
    cut->shape = c->rests;
    cut->waviness = WAVINESS * cut->old->cage.at->spacing;
    cut->only_scores = true;
    kn_list_nodes(cut);
    kn_snap_to_blade(cut);
    kn_find_stars(cut, cut->old->slots.count);
    sweep_dust(cut, true);
    sweep_dust(cut, false);
    bool has_sides[2] = {false, false};
    for (uint32_t i = c->star_starts[slot]; i < c->star_starts[slot + 1]; i++)
        has_sides[c->is_in_front[c->stars[i]]] = true;
    return has_sides[0] && has_sides[1];
}

static uint32_t weakest_node(const kn_body *body) {
    const kn_cutter *c = body->cutter;
    uint32_t weakest = KN_NONE;
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++)
        if (!c->is_spared[slot] &&
            c->overstrain[slot] > (weakest == KN_NONE ? 1 : c->overstrain[weakest]))
            weakest = slot;
    return weakest;
}

static kn_status score_crack(kn_body *body) {
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        uint32_t slot = weakest_node(body);
        if (slot == KN_NONE) break;
        kn_cut cut = kn_begin_cut(body);
        kn_spare_node(body, slot);
        if (!aim_crack(&cut, slot)) continue;
        if (cut.draft->crack_count == MOST_CRACKS || !kn_split_cage(&cut) || !kn_link_cage(&cut) ||
            !kn_split_surface(&cut))
            return KN_ERROR_NO_ROOM;
        for (uint32_t i = 0; i < cut.cutter->cell_count; i++)
            cut.draft->sides[i] |= (uint32_t)cut.cutter->is_in_front[i] << cut.draft->crack_count;
        cut.draft->crack_count++;
        kn_take_draft(body, &cut);
        return open_crack(body);
    }
    return KN_OK;
}

kn_status kn_tear_body(kn_body *body) {
    uint32_t before = body->model->info.cut_count;
    kn_status status = open_crack(body);
    bool has_opened = body->model->info.cut_count != before;
    if (!has_opened && kn_body_time(body, 0) < body->cutter->calm_until) return KN_OK;
    body->cutter->calm_until = kn_body_time(body, 0) + CALM;
    return has_opened || status != KN_OK ? status : score_crack(body);
}
