/* Finds what is near: a body's nodes in a box, and the nearest face under a tree of boxes. */
#ifndef KN_CONTACT_KERNELS_BVH_H
#define KN_CONTACT_KERNELS_BVH_H

#include "body/kernels/loads.h"
#include "contact/bvh.h"

#define SQUARELY                                                                                   \
    1e-3f /* of faces that are as near, the one that a point is most squarely over wins */
#define FACING (-0.2f) /* the cosine between two normals that look at each other, at most */

enum { MOST_LEVELS = 8 };

INLINE wide square_gap(wide_box b, wide3 p) {
    wide3 below = sub(b.low, p), above = sub(p, b.high);
    wide3 gap = {higher(higher(below.x, above.x), splat(0)),
                 higher(higher(below.y, above.y), splat(0)),
                 higher(higher(below.z, above.z), splat(0))};
    return dot(gap, gap);
}

static uint32_t find_nodes(const kn_body *body, const kn_box *box, float reach, uint32_t *slots) {
    wide_box wanted = {splat_vec(box->low), splat_vec(box->high)};
    uint32_t count = 0;
    FOR_EACH_VECTOR(at, every_slot(body)) {
        wide4 node = load_quads(body->position, at);
        for (uint32_t bits = bits_of(both(less(square_gap(wanted, node.xyz), splat(reach * reach)),
                                          less(splat(0), node.w)));
             bits; bits &= bits - 1)
            slots[count++] = (uint32_t)at.slot + lowest_bit(bits);
    }
    return count;
}

static void measure_normals(const kn_body *body, kn_quad *normals) {
    FOR_EACH_VECTOR(at, every_slot(body)) {
        wide3 area = area_vector(body, at, load_quads(body->position, at).xyz);
        store_quads(normals, at, scale(area, 1.0f / root(dot(area, area) + 1e-37f)),
                    dot(area, area));
    }
}

INLINE wide_box load_boxes(const kn_box_block *block, cursor at) {
    return (wide_box){load3(block->low, at), load3(block->high, at)};
}

static void fit_branch(const kn_box_block *children, kn_box_block *parents, uint32_t index) {
    wide_box all = empty_box();
    FOR_EACH_VECTOR(at, ((kn_span){0, KN_BLOCK, NULL})) {
        wide_box own = load_boxes(children, at);
        all = box_with(box_with(all, own.low), own.high);
    }
    kn_box box = box_of_lanes(&all);
    for (uint32_t lane = index % KN_BLOCK; lane < KN_BLOCK; lane++)
        for (int i = 0; i < 3; i++) {
            parents[index / KN_BLOCK].low[i][lane] = kn_part(box.low, i);
            parents[index / KN_BLOCK].high[i][lane] = kn_part(box.high, i);
        }
}

/* Each lane fits one block of faces. At every level, spare lanes repeat the last. */
static void fit_bvh(const kn_bvh *bvh) {
    FOR_EACH_VECTOR(at, ((kn_span){0, kn_blocks_for(bvh->count) * KN_BLOCK, NULL})) {
        const kn_face_block *blocks[WIDE];
        for (size_t i = 0; i < WIDE; i++)
            blocks[i] = &bvh->faces[at.slot + i < bvh->count ? at.slot + i : bvh->count - 1];
        wide_box box = empty_box();
        for (size_t k = 0; k < 3; k++)
            for (size_t face = 0; face < KN_BLOCK; face++) {
                const kn_quad *corners[WIDE];
                UNROLLED for (size_t i = 0; i < WIDE; i++) corners[i] =
                    (const kn_quad *)((const char *)bvh->points + blocks[i]->corners[k].link[face]);
                box = box_with(box, load_each(corners).xyz);
            }
        store3(bvh->boxes[at.block].low, at, box.low);
        store3(bvh->boxes[at.block].high, at, box.high);
    }
    kn_box_block *level = bvh->boxes;
    for (uint32_t count = kn_blocks_for(bvh->count); count > 1;
         level += count, count = kn_blocks_for(count))
        for (uint32_t i = 0; i < count; i++) fit_branch(level + i, level + count, i);
}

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
    const kn_point_query *probe;
    const kn_box_block *levels[MOST_LEVELS];
    uint32_t counts[MOST_LEVELS];
    float square; /* of the nearest so far, or of the reach */
    kn_nearest *found;
} bvh_search;

INLINE uint32_t measure_faces(const bvh_search *s, const kn_face_block *faces, cursor at,
                              kn_lanes spots[3]) {
    wide3 a = gather(s->bvh->points, faces->corners[0].link + at.lane).xyz,
          offset = sub(splat_vec(s->probe->point), a);
    wide3 first = sub(gather(s->bvh->points, faces->corners[1].link + at.lane).xyz, a),
          second = sub(gather(s->bvh->points, faces->corners[2].link + at.lane).xyz, a);
    wide3 normal = cross(first, second);
    wide unit = 1.0f / (dot(normal, normal) + 1e-37f), rise = dot(offset, normal),
         over = rise * rise * unit;
    wide_mask counts =
        both(less(over, splat(s->square * (1 + 2 * SQUARELY))), less(unit, splat(1e36f)));
    if (s->probe->own != KN_NONE) {
        wide inverse = root(unit);
        counts = both(counts,
                      both(less(dot(normal, splat_vec(s->probe->normal)) * inverse, splat(FACING)),
                           less(splat(-s->probe->deepest), rise * inverse)));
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

static void search_faces(bvh_search *s, const kn_face_block *faces) {
    kn_lanes spots[3];
    uint32_t bits = 0;
    FOR_EACH_VECTOR(at, ((kn_span){0, KN_BLOCK, NULL})) bits |= measure_faces(s, faces, at, spots);
    for (; bits; bits &= bits - 1) {
        uint32_t lane = lowest_bit(bits), corners[3];
        if (!(spots[2][lane] < s->square)) continue;
        for (int k = 0; k < 3; k++) corners[k] = faces->corners[k].link[lane] / sizeof(kn_quad);
        if (corners[0] == s->probe->own || corners[1] == s->probe->own ||
            corners[2] == s->probe->own)
            continue;
        s->square = spots[2][lane];
        *s->found =
            (kn_nearest){{corners[0], corners[1], corners[2]},
                         {1 - spots[0][lane] - spots[1][lane], spots[0][lane], spots[1][lane]}};
    }
}

/* Nearest box first. */
static void search_boxes(bvh_search *s, uint32_t level, uint32_t block) {
    kn_lanes gaps;
    uint32_t bits = 0, left = s->counts[level] - block * KN_BLOCK;
    FOR_EACH_VECTOR(at, ((kn_span){0, KN_BLOCK, NULL})) {
        wide gap =
            square_gap(load_boxes(&s->levels[level][block], at), splat_vec(s->probe->point)) *
            (1 - SQUARELY);
        store(gaps + at.lane, gap);
        bits |= bits_of(less(gap, splat(s->square))) << at.lane;
    }
    for (bits &= left < KN_BLOCK ? (1u << left) - 1 : 0xffff; bits;) {
        uint32_t nearest = lowest_bit(bits);
        for (uint32_t others = bits & (bits - 1); others; others &= others - 1)
            if (gaps[lowest_bit(others)] < gaps[nearest]) nearest = lowest_bit(others);
        if (!(gaps[nearest] < s->square)) return;
        bits ^= 1u << nearest;
        if (level > 0) search_boxes(s, level - 1, block * KN_BLOCK + nearest);
        else search_faces(s, &s->bvh->faces[block * KN_BLOCK + nearest]);
    }
}

static bool find_nearest(const kn_bvh *bvh, const kn_point_query *probe, kn_nearest *found) {
    bvh_search s;
    s.bvh = bvh;
    s.probe = probe;
    s.found = found;
    s.square = probe->reach * probe->reach;
    s.levels[0] = bvh->boxes;
    s.counts[0] = bvh->count;
    uint32_t top = 0;
    for (; s.counts[top] > KN_BLOCK; top++) {
        s.counts[top + 1] = kn_blocks_for(s.counts[top]);
        s.levels[top + 1] = s.levels[top] + s.counts[top + 1];
    }
    search_boxes(&s, top, 0);
    return s.square < probe->reach * probe->reach;
}

#endif
