/* One sheet against another, or against itself.
 *
 * A sheet has no inside, so nothing would tell which side a node belongs on once it had gone
 * through. So layers are kept a good part of a spacing apart. Each node meets the faces round the
 * nearest node on either side of it. That leaves no room for edges to cross, except at creases and
 * rims, where they are tried too. */
#include "base/barycentric.h"
#include "contact/narrow_phase.h"

#define LAYER 0.3f   /* of a spacing */
#define ROOMY 0.5f   /* of their distance at rest: two parts of a sheet may always come this near */
#define CREASED 0.9f /* a node's area as it is seen from the front, over the sum of its faces' */
#define REVERSED (-0.7f) /* the cosine with its last normal at which a contact has gone through */

enum { MOST_SPOKES = 32 };

/* The faces round a node, each as two neighbours. */
typedef struct node_fan {
    uint32_t hub, count, pairs[MOST_SPOKES][2];
} node_fan;

static void list_fan(const kn_party *p, uint32_t hub, node_fan *fan) {
    const kn_model_data *data = &p->body->model->data;
    uint32_t last = fan->hub = hub;
    fan->count = 0;
    for (uint32_t row = data->fan_starts.at[hub / KN_BLOCK];
         row < data->fan_starts.at[hub / KN_BLOCK + 1] && fan->count < MOST_SPOKES; row++) {
        uint32_t next = data->fans.at[row].link[hub % KN_BLOCK] / sizeof(kn_quad);
        fan->pairs[fan->count][0] = last;
        fan->pairs[fan->count][1] = next;
        fan->count +=
            last != hub && next != hub && last < data->slots.count && next < data->slots.count;
        last = next;
    }
}

static kn_vec node_at(const kn_party *p, uint32_t slot) {
    return kn_xyz(p->places[slot]);
}

/* Round a node that is not on a rim, each neighbour begins one face and ends another. */
static bool is_exposed(const kn_party *p, const node_fan *fan) {
    kn_vec hub = node_at(p, fan->hub), sum = {0};
    uint32_t unmatched = 0;
    float squares = 0;
    for (uint32_t i = 0; i < fan->count; i++) {
        kn_vec area = kn_cross(kn_sub(node_at(p, fan->pairs[i][0]), hub),
                               kn_sub(node_at(p, fan->pairs[i][1]), hub));
        sum = kn_add(sum, area);
        squares += kn_dot(area, area);
        unmatched ^= fan->pairs[i][0] ^ fan->pairs[i][1];
    }
    return unmatched || kn_dot(sum, sum) < CREASED * CREASED * (float)fan->count * squares;
}

typedef struct layer_search {
    const kn_narrow_phase *n;
    const kn_other *o;
    kn_party *from, *to;
    kn_vec shift;    /* from the frame of the first to that of the second */
    float thickness; /* m */
} layer_search;

/* Two points, and the way from the second to the first. */
typedef struct approach {
    kn_side sides[2];
    kn_vec way;
    float square;
} approach;

static kn_vec rest_at(const kn_side *side) {
    kn_vec sum = {0};
    for (uint32_t i = 0; i < side->count; i++)
        sum = kn_add_scaled(sum, kn_model_rest(side->party->body->model, side->slots[i]),
                            side->weights[i]);
    return sum;
}

static void add_approach(const layer_search *s, const approach *a, uint32_t feature) {
    if (!(a->square > 1e-30f && a->square < 1e30f)) return;
    bool is_own = s->from == s->n->own;
    float distance = kn_sqrtf(a->square), thickness = s->thickness;
    if (s->from == s->to)
        thickness = kn_min(ROOMY * kn_length(kn_sub(rest_at(&a->sides[0]), rest_at(&a->sides[1]))),
                           thickness);
    kn_touch t = {{a->sides[!is_own], a->sides[is_own]},
                  feature,
                  kn_scale(a->way, (is_own ? 1 : -1) / distance),
                  distance - thickness,
                  .slop = KN_CUSHION * s->o->spacing};
    const kn_cached_contact *last =
        t.gap < 0 ? kn_find_cached(s->n->own, s->o->key | feature) : NULL;
    if (last && kn_dot(last->normal, t.normal) < REVERSED) {
        t.normal = kn_scale(t.normal, -1);
        t.gap = -distance - thickness;
    }
    t.velocity = kn_sub(kn_velocity_at(&t.sides[0]), kn_velocity_at(&t.sides[1]));
    kn_add_contact(s->n, s->o, &t);
}

static approach nearest_face(const layer_search *s, uint32_t slot, const node_fan *fan) {
    approach best = {{kn_node_side(s->from, slot)}, .square = 1e37f};
    kn_vec place = kn_add(node_at(s->from, slot), s->shift);
    for (uint32_t i = 0; i < fan->count; i++) {
        kn_side face = {s->to, 3, {fan->hub, fan->pairs[i][0], fan->pairs[i][1]}};
        if (s->from == s->to && (face.slots[1] == slot || face.slots[2] == slot)) continue;
        kn_vec way = kn_nearest_on_triangle((const kn_vec[]){node_at(s->to, face.slots[0]),
                                                             node_at(s->to, face.slots[1]),
                                                             node_at(s->to, face.slots[2])},
                                            place, face.weights);
        if (kn_dot(way, way) < best.square)
            best = (approach){{best.sides[0], face}, way, kn_dot(way, way)};
    }
    return best;
}

/* Each neighbour once. Gives their count. */
static uint32_t list_spokes(const node_fan *fan, uint32_t ends[2 * MOST_SPOKES]) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < 2 * fan->count; i++) {
        uint32_t known = 0;
        for (ends[count] = fan->pairs[i / 2][i % 2]; ends[known] != ends[count];) known++;
        count += known == count;
    }
    return count;
}

/* Of the edges from two nodes, where they pass each other short of their ends. */
static approach nearest_edges(const layer_search *s, const node_fan *own, const node_fan *other) {
    uint32_t ends[2][2 * MOST_SPOKES], own_count = list_spokes(own, ends[0]),
                                       other_count = list_spokes(other, ends[1]);
    kn_vec from = node_at(s->from, own->hub), to = node_at(s->to, other->hub),
           between = kn_sub(to, kn_add(from, s->shift));
    approach best = {.square = 1e37f};
    for (const uint32_t *a = ends[0]; a < ends[0] + own_count; a++)
        for (const uint32_t *b = ends[1]; b < ends[1] + other_count; b++) {
            if (s->from == s->to && (*a == *b || *a == other->hub || *b == own->hub)) continue;
            kn_vec first = kn_sub(node_at(s->from, *a), from),
                   second = kn_sub(node_at(s->to, *b), to), square = kn_cross(first, second),
                   lever = kn_cross(square, between);
            float size = kn_dot(square, square), u = kn_dot(lever, second),
                  v = kn_dot(lever, first);
            if (!(kn_min(u, v) > 0 && kn_max(u, v) < size)) continue;
            kn_vec way = kn_scale(square, -kn_dot(between, square) / size);
            if (kn_dot(way, way) < best.square)
                best = (approach){{{s->from, 2, {own->hub, *a}, {{1 - u / size, u / size}}},
                                   {s->to, 2, {other->hub, *b}, {{1 - v / size, v / size}}}},
                                  way,
                                  kn_dot(way, way)};
        }
    return best;
}

static void collide_layer(const layer_search *s, uint32_t slot, uint32_t nearest) {
    uint32_t name = (uint32_t)kn_hash_word(slot, (uint64_t)nearest << 32 |
                                                     (uint64_t)(s->from == s->n->own) << 31) &
                    KN_FEATURE_BITS;
    node_fan own, other;
    list_fan(s->to, nearest, &other);
    approach face = nearest_face(s, slot, &other);
    add_approach(s, &face, KN_A_POINT | name);
    list_fan(s->from, slot, &own);
    if (!is_exposed(s->from, &own) || !is_exposed(s->to, &other)) return;
    approach edges = nearest_edges(s, &own, &other);
    if (edges.square < face.square) add_approach(s, &edges, KN_AN_EDGE | name);
}

static void collide_layers(const layer_search *s) {
    const kn_contact_kernels *k = kn_contact_kernels_for(s->from->body->isa);
    float height = s->thickness + KN_NEAR * s->o->spacing,
          aside = 0.7f * s->to->spacing; /* from a corner to the middle of a face */
    const kn_layer_query query = {s->from,       s->to,
                                  s->shift,      kn_sqrtf(height * height + aside * aside),
                                  s->n->horizon, kn_min(s->o->sweep, 2 * s->o->spacing)};
    kn_lanes nearest[2];
    for (uint32_t block = 0; block < s->from->patches.count; block++) {
        if (!k->find_layers(&query, block, nearest)) continue;
        for (uint32_t i = 0; i < 2 * KN_BLOCK; i++)
            if (nearest[i % 2][i / 2] >= 0)
                collide_layer(s, block * KN_BLOCK + i / 2, (uint32_t)nearest[i % 2][i / 2]);
    }
}

void kn_collide_sheets(const kn_narrow_phase *n, const kn_other *o) {
    float thickness = kn_max(LAYER * o->spacing, n->own->body->model->thickest_skin +
                                                     o->party->body->model->thickest_skin);
    collide_layers(&(layer_search){n, o, n->own, o->party, kn_scale(o->center, -1), thickness});
    if (o->party != n->own)
        collide_layers(&(layer_search){n, o, o->party, n->own, o->center, thickness});
}
