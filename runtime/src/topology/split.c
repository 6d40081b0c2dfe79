/* Parts the cage: moves nodes onto the blade, doubles them, and shares out what they carry. */
#include "topology/cut.h"

#define LEAST_SHARE 0.3f /* of a doubled node's mass, for either side */
#define INWARDS 3        /* times as costly: to move a node of the boundary along an inner edge */

static bool is_moved(const kn_cut_node *n) {
    return n->toward != KN_NONE;
}

/* Round any other node of a sheet, each neighbour begins one face and ends another. */
static void find_rim(const kn_cut *cut) {
    uint32_t *unmatched = memset(cut->cutter->marks, 0, cut->old->slots.count * sizeof *unmatched);
    for (uint32_t i = 0; i < cut->old->faces.count; i++) {
        kn_tet face = kn_cell_at(cut->old, i);
        for (int k = 0; k < 3; k++)
            unmatched[face.node[k]] ^= face.node[(k + 1) % 3] ^ face.node[(k + 2) % 3];
    }
    for (uint32_t slot = 0; slot < cut->old->slots.count; slot++)
        cut->cutter->nodes[slot].is_outer = unmatched[slot] != 0;
}

void kn_list_nodes(const kn_cut *cut) {
    const kn_model_data *old = cut->old;
    kn_cut_node *nodes = cut->cutter->nodes;
    for (uint32_t slot = 0; slot < old->slots.count; slot++) {
        float height = kn_height_over(cut, kn_xyz(cut->shape[slot]));
        nodes[slot] =
            (kn_cut_node){height, 1e30f, 0, KN_NONE, KN_NONE, slot, .is_in_front = height > 0};
    }
    for (uint32_t node = 0; node < old->slots.count; node++)
        nodes[cut->draft->slots[node] = old->slots.at[node]].node = node;
    for (uint32_t i = 0; i < old->faces.count && !old->cloth.count; i++)
        for (int k = 0; k < 3; k++)
            nodes[old->slots.at[old->faces.at[i].corner[k]]].is_outer = true;
    if (old->cloth.count) find_rim(cut);
}

/* If the blade cuts the edge nearer to `own`, that may be moved along it. */
static void offer_edge(const kn_cut *cut, uint32_t own, uint32_t other) {
    kn_cut_node *n = &cut->cutter->nodes[own];
    const kn_cut_node *far = &cut->cutter->nodes[other];
    float share = n->height / (n->height - far->height);
    if (n->is_in_front == far->is_in_front ||
        !(share < 0.5f || (share <= 0.5001f && n->is_in_front)))
        return;
    kn_vec from = kn_xyz(cut->shape[own]),
           move = kn_scale(kn_sub(kn_xyz(cut->shape[other]), from), share);
    for (int i = 0; i < 2; i++)
        if (!kn_within(kn_dot(kn_sub(kn_add(from, move), cut->point), cut->axes[i]), cut->half[i]))
            return;
    float cost = kn_length(move) * (n->is_outer && !far->is_outer ? INWARDS : 1);
    if (!(cost < n->cost)) return;
    n->cost = cost;
    n->share = share;
    n->toward = other;
}

/* Six times a tet's volume, or twice a face's area. */
static float size_of(const kn_quad *places, const uint32_t *slots) {
    kn_vec first = kn_xyz(places[slots[0]]), a = kn_sub(kn_xyz(places[slots[1]]), first),
           b = kn_sub(kn_xyz(places[slots[2]]), first);
    float size = slots[2] == slots[3]
                     ? kn_length(kn_cross(a, b))
                     : kn_dot(a, kn_cross(b, kn_sub(kn_xyz(places[slots[3]]), first)));
    return kn_max(kn_abs(size), 1e-30f);
}

/* A cell that has come to lie flat in the blade is dropped, unless a node has no other. */
static void take_sides(const kn_cut *cut) {
    kn_cutter *c = cut->cutter;
    uint32_t corners = kn_corner_count(cut->old),
             *has_cell = memset(c->marks, 0, cut->old->slots.count * sizeof *has_cell);
    c->cell_count = 0;
    for (int takes_flat = 0; takes_flat < 2; takes_flat++)
        for (uint32_t i = 0; i < kn_cell_count(cut->old); i++) {
            kn_tet t = kn_cell_at(cut->old, i);
            float height = 0;
            uint32_t moved = 0, bare = 0;
            for (uint32_t k = 0; k < corners; k++) {
                const kn_cut_node *n = &c->nodes[t.node[k]];
                height += is_moved(n) ? 0 : n->height;
                moved += is_moved(n);
                bare += !has_cell[t.node[k]];
            }
            if (takes_flat ? moved < corners || !bare : moved == corners) continue;
            for (int k = 0; k < 4; k++) has_cell[t.node[k]] = true;
            c->is_in_front[c->cell_count] = height > 0;
            c->old_cells[c->cell_count] = i;
            c->cells[c->cell_count++] = t;
        }
}

void kn_snap_to_blade(const kn_cut *cut) {
    for (uint32_t i = 0; i < kn_cell_count(cut->old); i++) {
        kn_tet t = kn_cell_at(cut->old, i);
        for (int k = 0; k < 16; k++) offer_edge(cut, t.node[k / 4], t.node[k % 4]);
    }
    take_sides(cut);
}

static void weigh_sides(const kn_cut *cut) {
    const kn_cutter *c = cut->cutter;
    for (uint32_t slot = 0; slot < cut->old->slots.count; slot++)
        c->places[slot] = kn_snapped(&c->nodes[slot], cut->shape);
    for (uint32_t i = 0; i < c->cell_count; i++)
        for (uint32_t k = 0; k < kn_corner_count(cut->old); k++)
            c->nodes[c->cells[i].node[k]].volumes[c->is_in_front[i]] +=
                size_of(c->places, c->cells[i].node);
}

static bool double_nodes(const kn_cut *cut) {
    kn_cutter *c = cut->cutter;
    for (uint32_t slot = 0; slot < cut->old->slots.count; slot++) {
        kn_cut_node *n = &c->nodes[slot];
        if (is_moved(n)) n->is_in_front = !(n->volumes[0] > 0);
        if (!is_moved(n) || !(n->volumes[0] > 0 && n->volumes[1] > 0) || cut->only_scores) continue;
        if (cut->data->slots.count == c->capacity.nodes) return false;
        uint32_t twin = cut->data->slots.count++;
        c->nodes[twin] = *n;
        c->nodes[twin].is_in_front = true;
        c->nodes[twin].node = cut->draft->slots[twin] = n->twin = twin;
        c->places[twin] = c->places[slot];
    }
    return true;
}

static void write_cells(const kn_cut *cut) {
    const kn_cutter *c = cut->cutter;
    const kn_draft *old = kn_draft_of(cut->body);
    *(cut->old->cloth.count ? &cut->data->faces.count : &cut->data->tets.count) = c->cell_count;
    for (uint32_t i = 0; i < c->cell_count; i++) {
        uint32_t *nodes =
            cut->old->cloth.count ? cut->draft->faces[i].corner : cut->draft->tets[i].node;
        for (uint32_t k = 0; k < 4; k++) {
            uint32_t *slot = &c->cells[i].node[k];
            if (c->is_in_front[i] && c->nodes[*slot].twin != KN_NONE) *slot = c->nodes[*slot].twin;
            if (k < kn_corner_count(cut->old)) nodes[k] = c->nodes[*slot].node;
        }
        if (cut->old->tear_strains.count)
            cut->draft->sides[i] = old ? old->sides[c->old_cells[i]] : 0;
    }
}

/* Gives the count of blocks. There are `layers` for each sixteen slots, or none. */
static uint32_t copy_blocks(const kn_cut *cut, void *to, const void *from, uint32_t layers,
                            size_t size) {
    size_t blocks = kn_blocks_for(cut->data->slots.count),
           before = kn_blocks_for(cut->old->slots.count);
    for (size_t layer = 0; layer < layers; layer++) {
        char *own = memset((char *)to + layer * blocks * size, 0, blocks * size);
        memcpy(own, (const char *)from + layer * before * size, before * size);
        for (uint32_t slot = cut->old->slots.count; slot < cut->data->slots.count; slot++)
            kn_copy_slot(own, slot, own, cut->cutter->nodes[slot].source, size);
    }
    return (uint32_t)blocks * layers;
}

static void move_node(const kn_cut *cut, uint32_t slot) {
    const kn_cut_node *n = &cut->cutter->nodes[slot];
    const kn_node_block *old = cut->old->nodes.at;
    kn_node_block *block = &cut->draft->nodes[slot / KN_BLOCK];
    kn_set_lane(block->rest, slot,
                kn_mix(kn_get_lane(old[n->source / KN_BLOCK].rest, n->source),
                       kn_get_lane(old[n->toward / KN_BLOCK].rest, n->toward), n->share));
    if (cut->old->start.count)
        kn_set(cut->draft->start, slot,
               kn_mix(kn_get(cut->old->start.at, n->source), kn_get(cut->old->start.at, n->toward),
                      n->share));
    if (cut->cutter->nodes[n->source].twin == KN_NONE) return;

    float share = kn_min(kn_max(n->volumes[1] / (n->volumes[0] + n->volumes[1]), LEAST_SHARE),
                         1 - LEAST_SHARE);
    if (!n->is_in_front) share = 1 - share;
    block->mass_share[slot % KN_BLOCK] *= share;
    block->volume[slot % KN_BLOCK] *= share;
    block->inverse_mass[slot % KN_BLOCK] /= share;
}

static bool copy_pins(const kn_cut *cut) {
    uint32_t count = 0;
    uint64_t capacity = 4 * (uint64_t)cut->body->uncut->data.pin_slots.count;
    for (uint32_t i = 0; i < cut->old->pins.count; i++) {
        const kn_stored_pin *old = &cut->old->pins.at[i];
        kn_stored_pin *pin = memcpy(&cut->draft->pins[i], old, sizeof *old);
        pin->first = count;
        for (uint32_t k = 0; k < old->count; k++) {
            if (count + 2 > capacity) return false;
            uint32_t slot = cut->draft->pin_slots[count++] = cut->old->pin_slots.at[old->first + k];
            if (cut->cutter->nodes[slot].twin != KN_NONE)
                cut->draft->pin_slots[count++] = cut->cutter->nodes[slot].twin;
        }
        pin->count = count - pin->first;
    }
    cut->data->pin_slots.count = count;
    return true;
}

bool kn_split_cage(const kn_cut *cut) {
    const kn_model_data *old = cut->old;
    kn_model_data *data = cut->data;
    kn_draft *draft = cut->draft;
    weigh_sides(cut);
    if (!double_nodes(cut)) return false;
    write_cells(cut);
    data->tear_strains.count =
        copy_blocks(cut, draft->tear_strains, old->tear_strains.at, old->tear_strains.count > 0,
                    sizeof *draft->tear_strains);
    data->nodes.count = copy_blocks(cut, draft->nodes, old->nodes.at, 1, sizeof *draft->nodes);
    data->start.count =
        copy_blocks(cut, draft->start, old->start.at, old->start.count > 0, sizeof *draft->start);
    data->grip_directions.count = copy_blocks(cut, draft->grip_directions, old->grip_directions.at,
                                              old->grip.count, sizeof *draft->grip_directions);
    data->muscle_fields.count = copy_blocks(cut, draft->muscle_fields, old->muscle_fields.at,
                                            old->muscles.count, sizeof *draft->muscle_fields);
    for (uint32_t slot = 0; slot < data->slots.count; slot++)
        if (is_moved(&cut->cutter->nodes[slot])) move_node(cut, slot);
    return copy_pins(cut);
}
