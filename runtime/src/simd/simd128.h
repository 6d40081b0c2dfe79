/* The wide float in 4 lanes, for NEON and for WebAssembly. Their own min and max treat NaN and -0
 * in another way than x86's, so those are spelt as comparisons. */
#ifndef KN_SIMD_SIMD128_H
#define KN_SIMD_SIMD128_H

#include "base/vector.h"

#ifdef __aarch64__
#include <arm_neon.h>
#else
#include <wasm_simd128.h>
#endif

typedef float wide __attribute__((vector_size(16)));
typedef int32_t wide_mask __attribute__((vector_size(16)));
typedef uint32_t wide_bits __attribute__((vector_size(16)));
enum { WIDE = 4 };

#include "simd/primitives.h"

/* clang-format off */
INLINE wide splat(float value) { return (wide){value, value, value, value}; }
INLINE void store(float *lanes, wide value) { memcpy(lanes, &value, sizeof value); }
INLINE wide lower(wide a, wide b) { return pick(a < b, a, b); }
INLINE wide higher(wide a, wide b) { return pick(a > b, a, b); }
INLINE wide_mask less(wide a, wide b) { return a < b; }
INLINE wide_mask both(wide_mask a, wide_mask b) { return a & b; }
INLINE wide_mask either(wide_mask a, wide_mask b) { return a | b; }
INLINE wide_mask but_not(wide_mask a, wide_mask b) { return a & ~b; }
INLINE float fold(wide value) { return (value[0] + value[2]) + (value[1] + value[3]); }
#ifdef __aarch64__
INLINE wide root(wide value) { return vsqrtq_f32(value); }
INLINE uint32_t bits_of(wide_mask mask) { return vaddvq_u32((wide_bits)mask & (wide_bits){1, 2, 4, 8}); }
#else
INLINE wide root(wide value) { return (wide)wasm_f32x4_sqrt((v128_t)value); }
INLINE uint32_t bits_of(wide_mask mask) { return (uint32_t)wasm_i32x4_bitmask((v128_t)mask); }
#endif
/* clang-format on */

INLINE wide load(const float *lanes) {
    wide value;
    memcpy(&value, lanes, sizeof value);
    return value;
}

INLINE wide pick(wide_mask mask, wide if_set, wide if_clear) {
    return (wide)((mask & (wide_mask)if_set) | (~mask & (wide_mask)if_clear));
}

INLINE wide truncate_to(uint32_t *integers, wide value) {
    wide_mask whole = __builtin_convertvector(value, wide_mask);
    memcpy(integers, &whole, sizeof whole);
    return __builtin_convertvector(whole, wide);
}

INLINE void load_halves(const int32_t *words, wide *whole, wide *shifted) {
    wide_bits both_halves;
    memcpy(&both_halves, words, sizeof both_halves);
    *whole = __builtin_convertvector((wide_mask)both_halves, wide);
    *shifted = __builtin_convertvector((wide_mask)(both_halves << 16), wide);
}

#define SHUFFLE __builtin_shufflevector

INLINE wide4 transpose_quads(wide a, wide b, wide c, wide d) {
    wide ab_low = SHUFFLE(a, b, 0, 4, 1, 5), ab_high = SHUFFLE(a, b, 2, 6, 3, 7);
    wide cd_low = SHUFFLE(c, d, 0, 4, 1, 5), cd_high = SHUFFLE(c, d, 2, 6, 3, 7);
    return (wide4){{SHUFFLE(ab_low, cd_low, 0, 1, 4, 5), SHUFFLE(ab_low, cd_low, 2, 3, 6, 7),
                    SHUFFLE(ab_high, cd_high, 0, 1, 4, 5)},
                   SHUFFLE(ab_high, cd_high, 2, 3, 6, 7)};
}

INLINE wide4 load_each(const kn_quad *const quads[WIDE]) {
    return transpose_quads(load(&quads[0]->x), load(&quads[1]->x), load(&quads[2]->x),
                           load(&quads[3]->x));
}

INLINE void store_each(kn_quad *quads, size_t stride, wide4 value) {
    wide4 rotated = transpose_quads(value.xyz.x, value.xyz.y, value.xyz.z, value.w);
    store(&quads[0].x, rotated.xyz.x);
    store(&quads[stride].x, rotated.xyz.y);
    store(&quads[2 * stride].x, rotated.xyz.z);
    store(&quads[3 * stride].x, rotated.w);
}

#define THIS_ISA(table) table##_simd128

#endif
