/* Parts the cage: moves nodes onto the blade, doubles them, and shares out what they carry. */
#include "topology/cut.h"

#define LEAST_SHARE 0.3f /* of a doubled node's mass, for either side */
#define INWARDS 3        /* times as costly: to move a node of the boundary along an inner edge */

static bool is_moved(const kn_cut_node *n) {
    return n->toward != KN_NONE;
}

static void measure_nodes(const kn_cut *cut) {
    const kn_model_data *old = cut->old;
    kn_cut_node *nodes = cut->cutter->nodes;
    for (uint32_t slot = 0; slot < old->slots.count; slot++) {
        float height = kn_dot(kn_sub(kn_xyz(cut->body->position[slot]), cut->point), cut->axes[2]);
        nodes[slot] =
            (kn_cut_node){height, 1e30f, 0, KN_NONE, KN_NONE, slot, .is_in_front = height > 0};
    }
    for (uint32_t node = 0; node < old->slots.count; node++)
        nodes[cut->draft->slots[node] = old->slots.at[node]].node = node;
    for (uint32_t i = 0; i < old->faces.count; i++)
        for (int k = 0; k < 3; k++)
            nodes[old->slots.at[old->faces.at[i].corner[k]]].is_outer = true;
}

/* If the blade cuts the edge nearer to `own`, that may be moved along it. */
static void offer_edge(const kn_cut *cut, uint32_t own, uint32_t other) {
    kn_cut_node *n = &cut->cutter->nodes[own];
    const kn_cut_node *far = &cut->cutter->nodes[other];
    float share = n->height / (n->height - far->height);
    if (n->is_in_front == far->is_in_front ||
        !(share < 0.5f || (share <= 0.5001f && n->is_in_front)))
        return;
    kn_vec from = kn_xyz(cut->body->position[own]),
           move = kn_scale(kn_sub(kn_xyz(cut->body->position[other]), from), share);
    for (int i = 0; i < 2; i++)
        if (!kn_within(kn_dot(kn_sub(kn_add(from, move), cut->point), cut->axes[i]), cut->half[i]))
            return;
    float cost = kn_length(move) * (n->is_outer && !far->is_outer ? INWARDS : 1);
    if (!(cost < n->cost)) return;
    n->cost = cost;
    n->share = share;
    n->toward = other;
}

static float volume_of(const kn_quad *places, const uint32_t *slots) {
    kn_vec first = kn_xyz(places[slots[0]]);
    float volume = kn_dot(
        kn_sub(kn_xyz(places[slots[1]]), first),
        kn_cross(kn_sub(kn_xyz(places[slots[2]]), first), kn_sub(kn_xyz(places[slots[3]]), first)));
    return kn_max(kn_max(volume, -volume), 1e-30f);
}

/* A tet that has come to lie flat in the blade is dropped, unless a node has no other. */
static void take_sides(const kn_cut *cut) {
    kn_cutter *c = cut->cutter;
    cut->data->tets.count = 0;
    for (int takes_flat = 0; takes_flat < 2; takes_flat++)
        for (uint32_t i = 0; i < cut->old->tets.count; i++) {
            kn_tet t;
            float height = 0;
            int moved = 0, bare = 0;
            for (int k = 0; k < 4; k++) {
                const kn_cut_node *n =
                    &c->nodes[t.node[k] = cut->old->slots.at[cut->old->tets.at[i].node[k]]];
                height += is_moved(n) ? 0 : n->height;
                moved += is_moved(n);
                bare += n->volumes[0] + n->volumes[1] == 0;
            }
            if (takes_flat ? moved < 4 || !bare : moved == 4) continue;
            for (int k = 0; k < 4; k++)
                c->nodes[t.node[k]].volumes[height > 0] += volume_of(c->places, t.node);
            c->is_in_front[cut->data->tets.count] = height > 0;
            c->tets[cut->data->tets.count++] = t;
        }
}

static bool double_nodes(const kn_cut *cut) {
    kn_cutter *c = cut->cutter;
    for (uint32_t slot = 0; slot < cut->old->slots.count; slot++) {
        kn_cut_node *n = &c->nodes[slot];
        if (is_moved(n)) n->is_in_front = !(n->volumes[0] > 0);
        if (!is_moved(n) || !(n->volumes[0] > 0 && n->volumes[1] > 0)) continue;
        if (cut->data->slots.count == c->capacity.nodes) return false;
        uint32_t twin = cut->data->slots.count++;
        c->nodes[twin] = *n;
        c->nodes[twin].is_in_front = true;
        c->nodes[twin].node = cut->draft->slots[twin] = n->twin = twin;
        c->places[twin] = c->places[slot];
    }
    for (uint32_t i = 0; i < cut->data->tets.count; i++)
        for (int k = 0; k < 4; k++) {
            uint32_t *slot = &c->tets[i].node[k];
            if (c->is_in_front[i] && c->nodes[*slot].twin != KN_NONE) *slot = c->nodes[*slot].twin;
            cut->draft->tets[i].node[k] = c->nodes[*slot].node;
        }
    return true;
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
    const kn_quad *now = cut->body->position;
    kn_model_data *data = cut->data;
    kn_draft *draft = cut->draft;
    measure_nodes(cut);
    for (uint32_t i = 0; i < old->tets.count; i++)
        for (int k = 0; k < 16; k++)
            offer_edge(cut, old->slots.at[old->tets.at[i].node[k / 4]],
                       old->slots.at[old->tets.at[i].node[k % 4]]);
    for (uint32_t slot = 0; slot < old->slots.count; slot++) {
        const kn_cut_node *n = &cut->cutter->nodes[slot];
        cut->cutter->places[slot] =
            is_moved(n) ? kn_quad_of(kn_mix(kn_xyz(now[slot]), kn_xyz(now[n->toward]), n->share), 0)
                        : now[slot];
    }
    take_sides(cut);
    if (!double_nodes(cut)) return false;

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
