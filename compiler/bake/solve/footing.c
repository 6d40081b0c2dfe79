#include "bake/solve/footing.h"

/* Of the shortest edge at a set of nodes. Nearer to a line than this, they give no leverage. */
#define IN_LINE 0.25

/* Of its height. A piece that needs feet higher up than this cannot balance, and holding more of it
 * would hide its sag. */
#define WIDEST_BAND 0.15

#define BAND_GROWTH 1.3 /* overshoots by little, and needs few rounds */
#define LEVEL 1e-3      /* of its height: what a flat base may be out by, from meshing */

/* Fewer feet than a node and its ring each dent it sharply, so that nodes up to twice as high come
 * down to the floor. */
enum { FEW_FEET = 7 };

typedef LIST(index_list) piece_list;

/* The nodes of each set of tets that are joined by faces. A mere edge or node bears no bending. */
static piece_list find_pieces(arena *memory, const specimen *s) {
    piece_list pieces = {0};
    bool *is_reached = NEW(memory, bool, s->cage.tets.count);
    uint32_t *last_piece = NEW(memory, uint32_t, s->cage.nodes.count); /* counted from 1 */
    index_list waiting = {0};
    for (uint32_t seed = 0; seed < s->cage.tets.count; seed++) {
        if (is_reached[seed]) continue;
        index_list nodes = {0};
        is_reached[seed] = true;
        PUSH(memory, waiting, seed);
        while (waiting.count > 0) {
            uint32_t index = waiting.at[--waiting.count];
            for (int k = 0; k < 4; k++) {
                uint32_t node = s->cage.tets.at[index].node[k],
                         next = tet_across(&s->cage, &s->tets_at, index, k);
                if (last_piece[node] <= pieces.count) PUSH(memory, nodes, node);
                last_piece[node] = pieces.count + 1;
                if (next == NO_INDEX || is_reached[next]) continue;
                is_reached[next] = true;
                PUSH(memory, waiting, next);
            }
        }
        PUSH(memory, pieces, nodes);
    }
    return pieces;
}

/* The longest offset from `from` to any of the nodes, leaving out its part along `ignored`. */
static vec farthest(const specimen *s, index_list nodes, vec from, vec ignored) {
    vec best = all(0);
    for (uint32_t i = 0; i < nodes.count; i++) {
        vec offset = reject(sub(s->cage.nodes.at[nodes.at[i]], from), ignored);
        if (square(offset) > square(best)) best = offset;
    }
    return best;
}

/* Whether they lie in a line, and its direction, which is zero for one node. */
static bool are_in_line(const specimen *s, index_list nodes, vec *axis) {
    const vec *at = s->cage.nodes.at;
    double shortest = INFINITY;
    for (const uint32_t *node = nodes.at; node < nodes.at + nodes.count; node++)
        for (uint32_t i = s->rings.start[*node]; i < s->rings.start[*node + 1]; i++)
            shortest = lesser(shortest, distance(at[*node], at[s->rings.at[i]]));
    *axis = normalize(farthest(s, nodes, at[nodes.at[0]], all(0)));
    return length(farthest(s, nodes, at[nodes.at[0]], *axis)) < IN_LINE * shortest;
}

/* Whether the feet, seen from above, fit in no half plane through the centre. */
static bool surround(const specimen *s, index_list feet, vec center, vec down) {
    vec first = normalize(farthest(s, feet, center, down)), second = cross(down, first);
    double low = 0, high = 0;
    for (uint32_t i = 0; i < feet.count; i++) {
        vec offset = sub(s->cage.nodes.at[feet.at[i]], center);
        double angle = atan2(dot(offset, second), dot(offset, first));
        low = lesser(low, angle);
        high = greater(high, angle);
    }
    return high - low >= PI;
}

static double sole_height(const specimen *s, uint32_t node, vec down) {
    return -dot(s->cage.nodes.at[node], down) - s->skin[node];
}

static void hold_feet(arena *memory, const specimen *s, index_list piece, const bool *is_outer,
                      vec down, double band, footing *f) {
    double mass = 0, low = INFINITY, high = -INFINITY;
    vec center = all(0), axis;
    for (const uint32_t *node = piece.at; node < piece.at + piece.count; node++) {
        mass += s->masses[*node];
        center = mix(center, s->cage.nodes.at[*node], s->masses[*node] / mass);
        if (!is_outer[*node]) continue;
        low = lesser(low, sole_height(s, *node, down));
        high = greater(high, sole_height(s, *node, down));
    }
    if (!(high >= low)) return;
    double height = high - low, dented = 2 * band;
    index_list feet = {0};
    for (band = clamp(band, LEVEL * height, WIDEST_BAND * height);; band *= BAND_GROWTH) {
        feet.count = 0;
        for (const uint32_t *node = piece.at; node < piece.at + piece.count; node++)
            if (is_outer[*node] && sole_height(s, *node, down) - low <= band)
                PUSH(memory, feet, *node);
        if (band >= height) break;
        if (feet.count < FEW_FEET && band * BAND_GROWTH < dented) continue;
        if (are_in_line(s, feet, &axis)) continue;
        if (band >= WIDEST_BAND * height || surround(s, feet, center, down)) break;
    }
    for (uint32_t i = 0; i < feet.count; i++) f->is_held[feet.at[i]] = true;
}

/* `axis` is zero for a ball joint. */
static mat find_mobility(const specimen *s, const hinge *h, vec axis) {
    mat inertia = diagonal(all(0)), mobility = inertia;
    for (const uint32_t *node = h->nodes.at; node < h->nodes.at + h->nodes.count; node++) {
        vec arm = sub(s->cage.nodes.at[*node], h->pivot);
        for (int k = 0; k < 3; k++)
            inertia.column[k] = add_scaled(inertia.column[k], cross(arm, cross(unit_axis(k), arm)),
                                           s->masses[*node]);
    }
    if (square(axis) == 0) return inverse_transposed(&inertia);
    add_outer(&mobility, axis, scale(axis, 1 / dot(axis, apply(&inertia, axis))));
    return mobility;
}

static void hold_pins(arena *memory, const specimen *s, index_list piece, footing *f) {
    index_list pins = {0};
    hinge h = {0};
    for (const uint32_t *node = piece.at; node < piece.at + piece.count; node++) {
        if (s->is_pinned[*node]) PUSH(memory, pins, *node);
        else PUSH(memory, h.nodes, *node);
    }
    index_list held = pins.count > 0 ? pins : piece;
    for (uint32_t i = 0; i < held.count; i++) f->is_held[held.at[i]] = true;
    vec axis;
    if (pins.count == 0 || h.nodes.count == 0 || !are_in_line(s, pins, &axis)) return;
    h.pivot = s->cage.nodes.at[pins.at[0]];
    h.mobility = find_mobility(s, &h, axis);
    PUSH(memory, f->hinges, h);
}

footing find_footing(arena *memory, const specimen *s, vec down, double band) {
    footing f = {.is_held = NEW(memory, bool, s->cage.nodes.count)};
    bool *is_outer = NEW(memory, bool, s->cage.nodes.count);
    for (uint32_t i = 0; i < 3 * s->boundary.triangles.count; i++)
        is_outer[s->boundary.triangles.at[i / 3].corner[i % 3]] = true;
    piece_list pieces = find_pieces(memory, s);
    for (uint32_t i = 0; i < pieces.count; i++) {
        if (s->is_pinned) hold_pins(memory, s, pieces.at[i], &f);
        else hold_feet(memory, s, pieces.at[i], is_outer, down, band, &f);
    }
    return f;
}

double spread_of(const specimen *s, const footing *f, vec down) {
    vec middle = all(0);
    double count = 0, sum = 0;
    for (uint32_t i = 0; i < s->cage.nodes.count; i++)
        if (f->is_held[i]) middle = mix(middle, s->cage.nodes.at[i], 1 / ++count);
    for (uint32_t i = 0; i < s->cage.nodes.count; i++)
        if (f->is_held[i]) sum += square(reject(sub(s->cage.nodes.at[i], middle), down));
    return sqrt(sum / greater(count, 1));
}

static void project_swing(const specimen *s, const hinge *h, bool are_forces, vec *values) {
    const uint32_t *end = h->nodes.at + h->nodes.count;
    vec moment = all(0);
    for (const uint32_t *node = h->nodes.at; node < end; node++)
        moment = add_scaled(moment, cross(sub(s->cage.nodes.at[*node], h->pivot), values[*node]),
                            are_forces ? 1 : s->masses[*node]);
    vec swing = apply(&h->mobility, moment);
    for (const uint32_t *node = h->nodes.at; node < end; node++)
        values[*node] =
            add_scaled(values[*node], cross(sub(s->cage.nodes.at[*node], h->pivot), swing),
                       are_forces ? s->masses[*node] : 1);
}

void relieve_hinges(const specimen *s, const footing *f, vec *forces) {
    for (uint32_t i = 0; i < f->hinges.count; i++) project_swing(s, &f->hinges.at[i], true, forces);
}

void remove_swings(const specimen *s, const footing *f, vec *moves) {
    for (uint32_t i = f->hinges.count; i-- > 0;) project_swing(s, &f->hinges.at[i], false, moves);
}
