/* What follows from a cut cage's cells: its rings and regions, its boundary, and its pieces. */
#include "base/sort.h"
#include "base/union_find.h"
#include "topology/cut.h"

#define LINK(slot) ((slot) * (uint32_t)sizeof(kn_quad))

void kn_find_stars(const kn_cut *cut, uint32_t slot_count) {
    kn_cutter *c = cut->cutter;
    uint32_t *starts = memset(c->star_starts, 0, (slot_count + 2) * sizeof *starts),
             corners = kn_corner_count(cut->old);
    for (uint32_t i = 0; i < corners * c->cell_count; i++)
        starts[c->cells[i / corners].node[i % corners] + 2]++;
    for (uint32_t slot = 0; slot < slot_count; slot++) starts[slot + 2] += starts[slot + 1];
    for (uint32_t i = 0; i < corners * c->cell_count; i++)
        c->stars[starts[c->cells[i / corners].node[i % corners] + 1]++] = i / corners;
}

/* Rows of one block, as they are filled lane by lane. */
typedef struct rows {
    kn_link_row *at;
    uint32_t first, end, capacity;
    uint32_t padding,
        padding_step; /* the slot that lane 0 is padded with, and what each lane adds to that */
} rows;

static bool put_link(rows *r, uint32_t lane, uint32_t index, uint32_t slot) {
    if (r->first + index == r->end) {
        if (r->end == r->capacity) return false;
        for (uint32_t i = 0; i < KN_BLOCK; i++)
            r->at[r->end].link[i] = LINK(r->padding + i * r->padding_step);
        r->end++;
    }
    r->at[r->first + index].link[lane] = LINK(slot);
    return true;
}

static bool link_ring(const kn_cut *cut, rows *r, uint32_t slot) {
    const kn_cutter *c = cut->cutter;
    uint32_t size = 0;
    c->marks[slot] = slot;
    for (uint32_t i = c->star_starts[slot]; i < c->star_starts[slot + 1]; i++)
        for (int k = 0; k < 4; k++) {
            uint32_t other = c->cells[c->stars[i]].node[k];
            if (c->marks[other] != slot && !put_link(r, slot % KN_BLOCK, size++, other))
                return false;
            c->marks[other] = slot;
        }
    kn_region_block *region = &cut->draft->regions[slot / KN_BLOCK];
    region->inverse_size[slot % KN_BLOCK] = 1 / (float)(size + 1);
    region->weight[slot % KN_BLOCK] =
        kn_max(16 * (float)cut->data->slots.count * kn_model_mass_share(&cut->draft->model, slot) /
                   (float)(size + 1),
               1e-18f);
    return true;
}

/* Each face at the node is a walk of its own. */
static bool link_fan(const kn_cut *cut, rows *r, uint32_t slot) {
    static const int opposite[4][3] = {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}};
    const kn_cutter *c = cut->cutter;
    const uint32_t *first = c->stars + c->star_starts[slot],
                   *end = c->stars + c->star_starts[slot + 1];
    uint32_t size = 0;
    for (const uint32_t *own = first; own < end; own++)
        for (int k = 0; k < 12; k++) {
            const uint32_t *t = c->cells[*own].node;
            const int *face = opposite[k / 3];
            uint32_t a = t[face[(k + 1) % 3]], b = t[face[(k + 2) % 3]], sharers = 0;
            if (t[face[k % 3]] != slot) continue;
            for (const uint32_t *other = first; other < end && sharers < 2; other++) {
                const uint32_t *o = c->cells[*other].node;
                sharers += (o[0] == a || o[1] == a || o[2] == a || o[3] == a) &&
                           (o[0] == b || o[1] == b || o[2] == b || o[3] == b);
            }
            if (sharers > 1) continue;
            for (int i = 0; i < 3; i++)
                if (!put_link(r, slot % KN_BLOCK, size++, i == 0 ? a : i == 1 ? b : slot))
                    return false;
            if (slot > a || slot > b) continue;
            if (cut->data->faces.count == c->capacity.faces) return false;
            cut->draft->faces[cut->data->faces.count++] =
                (kn_triangle){{c->nodes[slot].node, c->nodes[a].node, c->nodes[b].node}};
        }
    return true;
}

static uint32_t corner_after(const kn_tet *face, uint32_t slot, int steps) {
    return face->node[((face->node[0] == slot ? 0 : face->node[1] == slot ? 1 : 2) + steps) % 3];
}

/* It walks from face to face where it can, and so puts the node's star in that order. */
static bool link_sheet_fan(const kn_cut *cut, rows *r, uint32_t slot) {
    const kn_cutter *c = cut->cutter;
    uint32_t size = 0, reached = KN_NONE, lane = slot % KN_BLOCK,
             *end = c->stars + c->star_starts[slot + 1];
    for (uint32_t *own = c->stars + c->star_starts[slot]; own < end; own++) {
        uint32_t *next = own;
        while (next < end && corner_after(&c->cells[*next], slot, 1) != reached) next++;
        if (next == end) {
            next = own;
            if ((size && !put_link(r, lane, size++, slot)) ||
                !put_link(r, lane, size++, corner_after(&c->cells[*own], slot, 1)))
                return false;
        }
        uint32_t face = *next;
        *next = *own;
        *own = face;
        if (!put_link(r, lane, size++, reached = corner_after(&c->cells[face], slot, 2)))
            return false;
    }
    return true;
}

static float weight_of(const kn_cut *cut, uint32_t slot) {
    return slot < cut->data->slots.count
               ? cut->draft->regions[slot / KN_BLOCK].weight[slot % KN_BLOCK]
               : 0;
}

static kn_vec offset_of(const kn_cut *cut, uint32_t slot, kn_vec center) {
    return slot < cut->data->slots.count ? kn_sub(kn_drafted_rest(cut, slot), center) : (kn_vec){0};
}

static void describe_region(const kn_cut *cut, uint32_t slot) {
    const kn_draft *d = cut->draft;
    const uint32_t lane = slot % KN_BLOCK, first = d->ring_starts[slot / KN_BLOCK],
                   end = d->ring_starts[slot / KN_BLOCK + 1];
    float weight = weight_of(cut, slot);
    kn_vec center = kn_drafted_rest(cut, slot), moment[3] = {0};
    for (uint32_t row = first; row < end; row++) {
        uint32_t other = d->rings[row].link[lane] / sizeof(kn_quad);
        weight += weight_of(cut, other);
        center =
            kn_add_scaled(center, offset_of(cut, other, center), weight_of(cut, other) / weight);
    }
    for (uint32_t row = first; row <= end; row++) {
        uint32_t other = row < end ? d->rings[row].link[lane] / sizeof(kn_quad) : slot;
        kn_vec offset = offset_of(cut, other, center);
        for (int i = 0; i < 3; i++)
            moment[i] =
                kn_add_scaled(moment[i], offset, weight_of(cut, other) * kn_part(offset, i));
    }
    float unit = 3 / (moment[0].x + moment[1].y + moment[2].z + 1e-36f);
    for (uint32_t row = first; row < end; row++)
        kn_set_lane(
            d->ring_offsets[row].xyz, slot,
            kn_scale(offset_of(cut, d->rings[row].link[lane] / sizeof(kn_quad), center), unit));
    for (int i = 0; i < 3; i++)
        moment[i] = kn_add_scaled(kn_scale(moment[i], unit), kn_axis(i), 1e-4f);

    kn_vec x = kn_cross(moment[1], moment[2]), y = kn_cross(moment[2], moment[0]),
           z = kn_cross(moment[0], moment[1]);
    float inverse = 1 / kn_dot(moment[0], x);
    kn_region_block *region = &d->regions[slot / KN_BLOCK];
    kn_set_lane(region->inverse_moment, slot, kn_scale((kn_vec){x.x, y.y, z.z}, inverse));
    kn_set_lane(region->inverse_moment + 3, slot, kn_scale((kn_vec){y.z, z.x, x.y}, inverse));
    kn_set_lane(region->center, slot, center);
    region->inverse_weight[lane] = 1 / weight;
}

static bool find_pieces(const kn_cut *cut) {
    const kn_cutter *c = cut->cutter;
    uint32_t *parents = c->marks, *pieces = cut->draft->piece_of_slot, count = 0;
    for (uint32_t slot = 0; slot < cut->data->slots.count; slot++) parents[slot] = slot;
    for (uint32_t i = 0; i < 4 * c->cell_count; i++)
        kn_join(parents, c->cells[i / 4].node[0], c->cells[i / 4].node[i % 4]);
    for (uint32_t slot = 0; slot < cut->data->slots.count; slot++)
        pieces[slot] = parents[slot] == slot ? count++ : pieces[kn_root_of(parents, slot)];
    for (uint32_t node = 0; node < cut->data->slots.count; node++)
        cut->draft->pieces[node] = pieces[cut->draft->slots[node]];
    cut->draft->model.info.piece_count = count;
    return count <= KN_MAX_PIECES;
}

/* By piece, and then along Morton's curve. */
static void order_faces(const kn_cut *cut) {
    const kn_draft *d = cut->draft;
    uint32_t count = cut->data->faces.count;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t *corner = d->faces[i].corner;
        kn_vec sum = {0};
        for (int k = 0; k < 3; k++) sum = kn_add(sum, kn_drafted_rest(cut, d->slots[corner[k]]));
        uint64_t code = (uint64_t)d->pieces[corner[0]] << 24;
        for (int axis = 0; axis < 3; axis++) {
            uint32_t cell = (uint32_t)kn_min(
                kn_max(128 + 128 * kn_part(sum, axis) / (3 * cut->old->cage.at->radius), 0), 255);
            for (int bit = 0; bit < 8; bit++) code |= (cell >> bit & 1) << (3 * bit + axis);
        }
        cut->cutter->keys[0][i] = code << 32 | i;
    }
    const uint64_t *order = kn_sort(cut->cutter->keys[0], cut->cutter->keys[1], count);
    cut->data->face_blocks.count = kn_blocks_for(count);
    for (uint32_t i = 0; i < cut->data->face_blocks.count * KN_BLOCK; i++)
        for (int k = 0; k < 3; k++)
            d->face_blocks[i / KN_BLOCK].corners[k].link[i % KN_BLOCK] =
                LINK(d->slots[d->faces[(uint32_t)order[i < count ? i : count - 1]].corner[k]]);
}

bool kn_link_cage(const kn_cut *cut) {
    kn_model_data *data = cut->data;
    const kn_draft *d = cut->draft;
    uint32_t blocks = data->regions.count = data->nodes.count,
             capacity = cut->cutter->capacity.ring_rows;
    kn_find_stars(cut, data->slots.count);
    memset(d->regions, 0, blocks * sizeof *d->regions);
    memset(cut->cutter->marks, 0xff, data->slots.count * sizeof(uint32_t));
    if (!data->cloth.count) data->faces.count = 0;
    rows rings = {d->rings, .capacity = capacity, blocks * KN_BLOCK, 0},
         fans = {d->fans, .capacity = 3 * capacity, 0, 1};
    for (uint32_t slot = 0; slot < data->slots.count; slot++) {
        if (slot % KN_BLOCK == 0) {
            d->ring_starts[slot / KN_BLOCK] = rings.first = rings.end;
            d->fan_starts[slot / KN_BLOCK] = fans.first = fans.end;
            fans.padding = slot;
        }
        if (!link_ring(cut, &rings, slot) ||
            !(data->cloth.count ? link_sheet_fan : link_fan)(cut, &fans, slot))
            return false;
    }
    data->rings.count = data->ring_offsets.count = d->ring_starts[blocks] = rings.end;
    data->fans.count = d->fan_starts[blocks] = fans.end;
    data->ring_starts.count = data->fan_starts.count = blocks + 1;
    memset(d->ring_offsets, 0, rings.end * sizeof *d->ring_offsets);
    for (uint32_t slot = 0; slot < data->slots.count; slot++) describe_region(cut, slot);
    if (!find_pieces(cut)) return false;
    order_faces(cut);
    return !data->elastic.count || kn_link_tets(cut);
}
