/* Embeds render vertices in a cut cage. */

#include "base/union_find.h"
#include "topology/cut.h"

enum { MOST_STRIDES = 64 };

/* Of the cell that has most of some slots. */
static uint32_t sides_at(const kn_cut *cut, const uint32_t *slots, uint32_t count) {
    const kn_cutter *c = cut->cutter;
    uint32_t sides = 0, most = 0;
    for (uint32_t i = c->star_starts[*slots]; i < c->star_starts[*slots + 1]; i++) {
        uint32_t shared = 0;
        for (uint32_t k = 0; k < 4 * count; k++)
            shared += c->cells[c->stars[i]].node[k % 4] == slots[k / 4];
        if (shared > most) sides = cut->draft->sides[c->stars[i]];
        if (shared > most) most = shared;
    }
    return sides;
}

/* By slots, and across no crack that has yet to open. `side` is that of the cells which may be
 * taken, or below 0 for any. Gives the least weight. */
static float walk_to(const kn_cut *cut, const uint32_t start[4], uint32_t count, kn_vec place,
                     int side, kn_embedding *found) {
    const kn_cutter *c = cut->cutter;
    uint32_t slots[4], sides = cut->draft->crack_count ? sides_at(cut, start, count) : 0;
    float best = -1e29f, before = -1e30f;
    memcpy(slots, start, count * sizeof *slots);
    *found = (kn_embedding){{slots[0], slots[0], slots[0], slots[0]}, {1}};
    for (int stride = 0; stride < MOST_STRIDES && best > before && best < 0; stride++) {
        before = best;
        for (uint32_t k = 0; k < count; k++)
            for (uint32_t i = c->star_starts[slots[k]];
                 i < c->star_starts[slots[k] + 1] && best < 0; i++) {
                if ((side >= 0 && c->is_in_front[c->stars[i]] != side) ||
                    (cut->draft->crack_count && cut->draft->sides[c->stars[i]] != sides))
                    continue;
                const uint32_t *t = c->cells[c->stars[i]].node;
                kn_embedding tried = {{t[0], t[1], t[2], t[3]}};
                float least = kn_weigh_in_cell(
                    cut->body->model,
                    (const kn_vec[]){kn_xyz(c->places[t[0]]), kn_xyz(c->places[t[1]]),
                                     kn_xyz(c->places[t[2]]), kn_xyz(c->places[t[3]])},
                    place, tried.weights);
                if (least > best) *found = tried;
                best = kn_max(least, best);
            }
        memcpy(slots, found->nodes, sizeof slots);
        count = 4;
    }
    return best;
}

kn_embedding kn_embed_anew(const kn_cut *cut, kn_embedding from, kn_vec place, bool is_in_front) {
    const kn_cutter *c = cut->cutter;
    uint32_t slots[4], count = 0;
    for (int takes_any = cut->only_scores; takes_any < 2 && count == 0; takes_any++)
        for (int k = 0; k < 4; k++) {
            uint32_t slot = cut->draft->slots[from.nodes[k]];
            if (is_in_front && c->nodes[slot].twin != KN_NONE) slot = c->nodes[slot].twin;
            if (takes_any || c->nodes[slot].is_in_front == is_in_front) slots[count++] = slot;
        }
    kn_embedding found;
    if (!cut->only_scores || !(walk_to(cut, slots, count, place, is_in_front, &found) > -1))
        walk_to(cut, slots, count, place, -1, &found);
    for (int k = 0; k < 4; k++) found.nodes[k] = c->nodes[found.nodes[k]].node;
    return found;
}

static uint32_t piece_of(const kn_cut *cut, uint32_t vertex) {
    return cut->draft->pieces[cut->draft->embedding[vertex].nodes[0]];
}

/* The node of the first's piece that is farthest from the point, the line or the plane of `count`
 * slots. */
static uint32_t widen(const kn_cut *cut, const uint32_t *slots, uint32_t count) {
    const kn_quad *places = cut->cutter->places;
    const uint32_t *pieces = cut->draft->piece_of_slot;
    kn_vec first = kn_xyz(places[*slots]), way = kn_sub(kn_xyz(places[slots[count > 1]]), first);
    if (count == 3) way = kn_cross(way, kn_sub(kn_xyz(places[slots[2]]), first));
    uint32_t found = *slots;
    float most = 0;
    for (uint32_t slot = 0; slot < cut->data->slots.count; slot++) {
        kn_vec offset = kn_sub(kn_xyz(places[slot]), first);
        if (pieces[slot] != pieces[*slots]) continue;
        float gap = count == 3 ? kn_abs(kn_dot(offset, way))
                               : kn_length(count == 2 ? kn_cross(offset, way) : offset);
        if (gap > most) found = slot;
        most = kn_max(gap, most);
    }
    return found;
}

/* A slice that is thinner than the cage has no cell of its own, so it rides on the nearest node and
 * three far ones. False if it is far outside even those. */
static bool embed_widely(const kn_cut *cut, uint32_t nearest, kn_vec place, kn_embedding *e) {
    const kn_cutter *c = cut->cutter;
    uint32_t slots[4] = {nearest};
    kn_vec corners[4] = {kn_xyz(c->places[nearest])};
    kn_embedding wide = {{c->nodes[nearest].node}};
    for (uint32_t k = 1; k < 4; k++) {
        slots[k] = widen(cut, slots, k);
        corners[k] = kn_xyz(c->places[slots[k]]);
        wide.nodes[k] = c->nodes[slots[k]].node;
        if (slots[k] == nearest) return false;
    }
    if (!(kn_weigh_in_cell(cut->body->model, corners, place, wide.weights) > -2)) return false;
    *e = wide;
    return true;
}

static float least_weight(const kn_embedding *e) {
    return kn_min(kn_min(e->weights[0], e->weights[1]), kn_min(e->weights[2], e->weights[3]));
}

/* A stray that is far outside a small piece is drawn in towards it, or it would flail. */
static void embed_in_piece(const kn_cut *cut, kn_embedding *e, uint32_t piece) {
    const kn_cutter *c = cut->cutter;
    const uint32_t *slots = cut->draft->slots;
    bool is_stray = cut->draft->pieces[e->nodes[0]] != piece,
         is_sheet = kn_is_sheet(cut->body->model);
    if (!is_stray && (is_sheet || !(least_weight(e) < -1))) return;
    kn_vec place = kn_weighted(c->places,
                               (const uint32_t[]){slots[e->nodes[0]], slots[e->nodes[1]],
                                                  slots[e->nodes[2]], slots[e->nodes[3]]},
                               e->weights, 4);
    uint32_t nearest = 0;
    float least = 1e37f, kept = 0;
    for (uint32_t slot = 0; slot < cut->data->slots.count; slot++) {
        kn_vec offset = kn_sub(kn_xyz(c->places[slot]), place);
        if (cut->draft->piece_of_slot[slot] != piece || !(kn_dot(offset, offset) < least)) continue;
        least = kn_dot(offset, offset);
        nearest = slot;
    }
    uint32_t node = c->nodes[nearest].node;
    if (is_stray)
        *e = kn_embed_anew(cut, (kn_embedding){{node, node, node, node}}, place,
                           c->nodes[nearest].is_in_front);
    float lowest = least_weight(e);
    if (!(lowest < -1) || (!is_sheet && embed_widely(cut, nearest, place, e)) || !is_stray) return;
    for (int k = 0; k < 4; k++) kept += kn_max(e->weights[k], 0);
    for (int k = 0; k < 4; k++) {
        float within = kn_max(e->weights[k], 0) / kept;
        e->weights[k] = within + (within - e->weights[k]) / lowest;
    }
}

void kn_gather_strays(const kn_cut *cut) {
    uint32_t *shells = cut->cutter->shells, count = cut->data->colors.count;
    kn_vote *votes = memset(cut->cutter->votes, 0, count * sizeof *votes);
    for (uint32_t i = 0; i < count; i++) shells[i] = i;
    for (uint32_t i = 0; i < count; i++) kn_join(shells, i, cut->draft->lineages[i].weld);
    for (const kn_triangle *t = cut->draft->triangles;
         t < cut->draft->triangles + cut->data->triangles.count; t++)
        for (int k = 1; k < 3; k++) kn_join(shells, t->corner[0], t->corner[k]);
    for (uint32_t i = 0; i < count; i++) { /* Boyer and Moore's majority */
        kn_vote *vote = &votes[kn_root_of(shells, i)];
        if (vote->lead == 0) vote->piece = piece_of(cut, i);
        vote->lead += vote->piece == piece_of(cut, i) ? 1 : -1;
    }
    for (uint32_t i = 0; i < count; i++)
        embed_in_piece(cut, &cut->draft->embedding[i], votes[kn_root_of(shells, i)].piece);
}
