/* Moves data between memory, in its three layouts (blocks, quads and rows), and lanes. */
#ifndef KN_SIMD_ACCESS_H
#define KN_SIMD_ACCESS_H

#include "simd/algebra.h"

/* The slots that one vector covers. */
typedef struct cursor {
    size_t slot, block, lane;
} cursor;

INLINE cursor cursor_at(size_t slot) {
    return (cursor){slot, slot / KN_BLOCK, slot % KN_BLOCK};
}

#define FOR_EACH_VECTOR(at, span)                                                                  \
    for (cursor at = cursor_at((span).first); (at).slot < (span).end;                              \
         (at) = cursor_at((at).slot + WIDE))

/* Asks for `size` bytes, `lead` from a place. They need not exist: they are not read. */
INLINE void fetch_ahead(const void *place, size_t lead, size_t size) {
#if defined(__GNUC__) || defined(__clang__)
    for (size_t line = 0; line < size; line += KN_CACHE_LINE) {
        __builtin_prefetch(
            (const void *)((uintptr_t)place + lead + line)); /* NOLINT(performance-no-int-to-ptr) */
    }
#else
    (void)place, (void)lead, (void)size;
#endif
}

/* ---- Blocks ---- */

INLINE wide load1(const kn_lanes lanes, cursor at) {
    return load(lanes + at.lane);
}

INLINE wide3 load3(const void *xyz, cursor at) {
    const float *x = (const float *)xyz + at.lane;
    return (wide3){load(x), load(x + KN_BLOCK), load(x + (size_t)2 * KN_BLOCK)};
}

INLINE void store3(kn_lanes xyz[3], cursor at, wide3 value) {
    store(xyz[0] + at.lane, value.x);
    store(xyz[1] + at.lane, value.y);
    store(xyz[2] + at.lane, value.z);
}

INLINE wide4 load_rotation(const kn_rotation_block *blocks, cursor at) {
    return (wide4){load3(blocks[at.block].xyzw, at), load1(blocks[at.block].xyzw[3], at)};
}

INLINE void store_rotation(kn_rotation_block *blocks, cursor at, wide4 rotation) {
    store3(blocks[at.block].xyzw, at, rotation.xyz);
    store(blocks[at.block].xyzw[3] + at.lane, rotation.w);
}

INLINE matrix load_matrix(const kn_matrix_block *blocks, cursor at) {
    const kn_matrix_block *block = &blocks[at.block];
    return (matrix){load3(block->column[0], at), load3(block->column[1], at),
                    load3(block->column[2], at)};
}

INLINE void store_matrix(kn_matrix_block *blocks, cursor at, matrix m) {
    store3(blocks[at.block].column[0], at, m.x);
    store3(blocks[at.block].column[1], at, m.y);
    store3(blocks[at.block].column[2], at, m.z);
}

INLINE symmetric load_symmetric(const void *lanes, cursor at) {
    wide3 on = load3(lanes, at), off = load3((const char *)lanes + 3 * sizeof(kn_lanes), at);
    return (symmetric){on.x, on.y, on.z, off.x, off.y, off.z};
}

INLINE wide3 load_vectors(const kn_vector_block *blocks, cursor at) {
    return load3(blocks[at.block].xyz, at);
}

INLINE void store_vectors(kn_vector_block *blocks, cursor at, wide3 value) {
    store3(blocks[at.block].xyz, at, value);
}

enum { VECTORS_IN_A_BLOCK = KN_BLOCK / WIDE };

/* The sum of a block's lanes, in the same order at every width. */
INLINE float fold_block(wide parts[VECTORS_IN_A_BLOCK]) {
    UNROLLED for (int half = VECTORS_IN_A_BLOCK / 2; half > 0; half /= 2) {
        UNROLLED for (int i = 0; i < half; i++) parts[i] = parts[i] + parts[i + half];
    }
    return fold(parts[0]);
}

/* ---- Quads ---- */

INLINE wide4 load_strided(const kn_quad *first, size_t stride) {
    const kn_quad *quads[WIDE];
    UNROLLED for (size_t i = 0; i < WIDE; i++) quads[i] = first + i * stride;
    return load_each(quads);
}

INLINE wide4 load_quads(const kn_quad *quads, cursor at) {
    return load_strided(quads + at.slot, 1);
}

INLINE void store_quads(kn_quad *quads, cursor at, wide3 xyz, wide w) {
    store_each(quads + at.slot, 1, (wide4){xyz, w});
}

INLINE wide4 gather(const kn_quad *base, const uint32_t links[WIDE]) {
    const kn_quad *quads[WIDE];
    UNROLLED for (size_t i = 0; i < WIDE; i++) {
        quads[i] = (const kn_quad *)((const char *)base + links[i]);
    }
    return load_each(quads);
}

typedef struct wide_box {
    wide3 low, high;
} wide_box;

INLINE wide_box empty_box(void) {
    return (wide_box){{splat(1e18f), splat(1e18f), splat(1e18f)},
                      {splat(-1e18f), splat(-1e18f), splat(-1e18f)}};
}

INLINE wide_box box_with(wide_box b, wide3 p) {
    return (wide_box){{lower(p.x, b.low.x), lower(p.y, b.low.y), lower(p.z, b.low.z)},
                      {higher(p.x, b.high.x), higher(p.y, b.high.y), higher(p.z, b.high.z)}};
}

/* Adding 0 leaves no -0, whose place would depend on the width. */
OUTLINED kn_box box_of_lanes(const wide_box *b) {
    kn_quad lows[WIDE], highs[WIDE];
    store_each(lows, 1, (wide4){add(b->low, zero3()), splat(0)});
    store_each(highs, 1, (wide4){add(b->high, zero3()), splat(0)});
    kn_box box = {kn_xyz(lows[0]), kn_xyz(highs[0])};
    for (size_t i = 1; i < WIDE; i++)
        box = kn_box_union(box, (kn_box){kn_xyz(lows[i]), kn_xyz(highs[i])});
    return box;
}

/* One quad in one register, where the compiler has such a type. */
#if defined(KN_X86)
#include <xmmintrin.h>
typedef __m128 narrow;
#define ADD_NARROW _mm_add_ps
#define SCALE_NARROW(a, factor) _mm_mul_ps(a, _mm_set1_ps(factor))
#elif defined(__GNUC__) || defined(__clang__)
typedef float narrow __attribute__((vector_size(sizeof(kn_quad))));
#define ADD_NARROW(a, b) ((a) + (b))
#define SCALE_NARROW(a, factor) ((a) * (factor))
#else
typedef kn_quad narrow;
#define ADD_NARROW(a, b) ((narrow){(a).x + (b).x, (a).y + (b).y, (a).z + (b).z, (a).w + (b).w})
#define SCALE_NARROW(a, factor) ((narrow){(a).x * (factor), (a).y * (factor), (a).z * (factor), 0})
#endif

INLINE narrow add_quad(narrow sum, const void *quad) {
    narrow more;
    memcpy(&more, quad, sizeof more);
    return ADD_NARROW(sum, more);
}

INLINE void add_to_quad(kn_quad *sum, const void *quad) {
    narrow own;
    memcpy(&own, sum, sizeof own);
    own = add_quad(own, quad);
    memcpy(sum, &own, sizeof own);
}

/* ---- Rows: up to three quads a slot, which add up whole, with no regard for lanes ---- */

enum {
    QUADS_IN_A_ROW = sizeof(kn_row) / sizeof(kn_quad),
    MOST_ROW_VECTORS = (12 + WIDE - 1) / WIDE,
    ROWS_AT_ONCE = WIDE < 4     ? WIDE
                   : WIDE == 16 ? 8
                                : 4 /* as many sums as fit in registers */
};

INLINE size_t vectors_in(size_t quads) {
    return (4 * quads + WIDE - 1) / WIDE;
}

INLINE wide4 load_from_rows(const kn_row rows[WIDE], size_t quad) {
    return load_strided(&rows->quad[quad], QUADS_IN_A_ROW);
}

INLINE void store_to_rows(kn_row rows[WIDE], size_t quad, wide3 xyz, wide w) {
    store_each(&rows->quad[quad], QUADS_IN_A_ROW, (wide4){xyz, w});
}

/* An affine map, or a matrix and a point. */
typedef struct affine {
    matrix linear;
    wide3 shift;
} affine;

INLINE void store_affine(kn_row rows[WIDE], affine map) {
    store_to_rows(rows, 0, map.linear.x, map.shift.x);
    store_to_rows(rows, 1, map.linear.y, map.shift.y);
    store_to_rows(rows, 2, map.linear.z, map.shift.z);
}

INLINE affine load_affine(const kn_row rows[WIDE]) {
    wide4 x = load_from_rows(rows, 0), y = load_from_rows(rows, 1), z = load_from_rows(rows, 2);
    return (affine){{x.xyz, y.xyz, z.xyz}, {x.w, y.w, z.w}};
}

INLINE void add_to_lanes(kn_lanes lanes, cursor at, wide value) {
    store(lanes + at.lane, load1(lanes, at) + value);
}

#endif
