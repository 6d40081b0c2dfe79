/* The face of a surface that is nearest to a point. */
#ifndef KN_CONTACT_KERNELS_NEAREST_H
#define KN_CONTACT_KERNELS_NEAREST_H

#include "contact/kernels/bvh.h"

/* Of faces that are as near, the one that a point is most squarely over wins. */
#define SQUARELY 1e-3f

/* A point a + u (b - a) + v (c - a) of a triangle, and the square of its distance from another. */
typedef struct spot {
    wide u, v, square;
} spot;

INLINE spot nearer_on_edge(spot best, wide3 offset, wide3 edge, spot from, spot to) {
    wide t = clamp(dot(offset, edge) / (dot(edge, edge) + TINY), 0, 1);
    wide3 gap = sub(offset, scale(edge, t));
    wide_mask is_nearer = less(dot(gap, gap), best.square);
    return (spot){pick(is_nearer, from.u + (to.u - from.u) * t, best.u),
                  pick(is_nearer, from.v + (to.v - from.v) * t, best.v),
                  pick(is_nearer, dot(gap, gap), best.square)};
}

typedef struct bvh_search {
    const kn_bvh *bvh;
    const kn_point_query *query;
    bool is_choosy;
    tree_levels levels;
    float square; /* of the nearest so far, or of the reach */
    kn_clearance *found;
} bvh_search;

INLINE uint32_t measure_faces(const bvh_search *s, const kn_face_block *faces, cursor at,
                              kn_lanes spots[3]) {
    wide3 a = gather(s->bvh->points, faces->corners[0].link + at.lane).xyz,
          offset = sub(splat_vec(s->query->point), a);
    wide3 first = sub(gather(s->bvh->points, faces->corners[1].link + at.lane).xyz, a),
          second = sub(gather(s->bvh->points, faces->corners[2].link + at.lane).xyz, a);
    wide3 normal = cross(first, second);
    wide unit = 1.0f / (dot(normal, normal) + 1e-37f), rise = dot(offset, normal),
         over = rise * rise * unit;
    wide_mask counts =
        both(less(over, splat(s->square * (1 + 2 * SQUARELY))), less(unit, splat(1e36f)));
    if (s->is_choosy) {
        wide inverse = root(unit);
        counts = both(counts, both(less(dot(normal, splat_vec(s->query->normal)) * inverse,
                                        splat(s->query->most_alike)),
                                   less(splat(-s->query->deepest), rise * inverse)));
    }
    if (!any(counts)) return 0;

    wide3 lever = cross(offset, normal);
    spot best = {0.0f - dot(lever, second) * unit, dot(lever, first) * unit, over};
    best.square = pick(less(lower(lower(best.u, best.v), 1.0f - best.u - best.v), splat(0)),
                       splat(1e37f), over);
    const spot corners[3] = {{splat(0), splat(0)}, {splat(1), splat(0)}, {splat(0), splat(1)}};
    best = nearer_on_edge(best, offset, first, corners[0], corners[1]);
    best = nearer_on_edge(best, offset, second, corners[0], corners[2]);
    best = nearer_on_edge(best, sub(offset, first), sub(second, first), corners[1], corners[2]);
    best.square = best.square - SQUARELY * over;
    store3(spots, at, (wide3){best.u, best.v, best.square});
    return bits_of(both(counts, less(best.square, splat(s->square)))) << at.lane;
}

/* Of those in a block that have their bit in `near`. */
static void search_faces(bvh_search *s, uint32_t block, uint32_t near) {
    kn_lanes spots[3];
    uint32_t bits = 0;
    FOR_EACH_VECTOR(at, ((kn_span){0, KN_BLOCK, NULL}))
        if (near >> at.lane & ((1u << WIDE) - 1))
            bits |= measure_faces(s, &s->bvh->faces[block], at, spots);
    for (bits &= near; bits; bits &= bits - 1) {
        uint32_t lane = kn_lowest_bit(bits), face = block * KN_BLOCK + lane;
        bool counts = spots[2][lane] < s->square;
        for (uint32_t k = 0; k < 3 && s->is_choosy; k++)
            counts &= kn_corner(s->bvh, face, k) != s->query->own;
        if (!counts) continue;
        s->square = spots[2][lane];
        *s->found = (kn_clearance){
            .face = face, {1 - spots[0][lane] - spots[1][lane], spots[0][lane], spots[1][lane]}};
    }
}

/* Nearest box first. */
static void search_boxes(bvh_search *s, uint32_t level, uint32_t block) {
    kn_lanes gaps;
    uint32_t bits = 0;
    FOR_EACH_VECTOR(at, ((kn_span){0, KN_BLOCK, NULL})) {
        wide gap =
            square_gap(load_boxes(&s->levels.boxes[level][block], at), splat_vec(s->query->point)) *
            (1 - SQUARELY);
        store(gaps + at.lane, gap);
        bits |= bits_of(less(gap, splat(s->square))) << at.lane;
    }
    bits &= used_lanes(&s->levels, level, block);
    if (bits && level == 0) search_faces(s, block, bits);
    while (bits && level > 0) {
        uint32_t nearest = kn_lowest_bit(bits);
        for (uint32_t others = bits & (bits - 1); others; others &= others - 1)
            if (gaps[kn_lowest_bit(others)] < gaps[nearest]) nearest = kn_lowest_bit(others);
        if (!(gaps[nearest] < s->square)) return;
        bits ^= 1u << nearest;
        search_boxes(s, level - 1, block * KN_BLOCK + nearest);
    }
}

static bool find_nearest(const kn_bvh *bvh, const kn_point_query *query, kn_clearance *found) {
    bvh_search s;
    s.bvh = bvh;
    s.query = query;
    s.is_choosy = kn_dot(query->normal, query->normal) > 0;
    s.found = found;
    s.square = query->reach * query->reach;
    find_levels(&bvh->tree, &s.levels);
    search_boxes(&s, s.levels.top, 0);
    return s.square < query->reach * query->reach;
}

#endif
