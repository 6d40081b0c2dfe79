/* The wide float in plain C, for any processor. */
#ifndef KN_SIMD_SCALAR_H
#define KN_SIMD_SCALAR_H

#include "base/vector.h"

typedef float wide;
typedef bool wide_mask;
enum { WIDE = 1 };

#include "simd/primitives.h"

/* clang-format off */
INLINE wide splat(float value) { return value; }
INLINE wide load(const float *lanes) { return *lanes; }
INLINE void store(float *lanes, wide value) { *lanes = value; }
INLINE wide root(wide value) { return kn_sqrtf(value); }
INLINE wide lower(wide a, wide b) { return a < b ? a : b; }
INLINE wide higher(wide a, wide b) { return a > b ? a : b; }
INLINE wide_mask less(wide a, wide b) { return a < b; }
INLINE wide_mask both(wide_mask a, wide_mask b) { return a && b; }
INLINE wide_mask either(wide_mask a, wide_mask b) { return a || b; }
INLINE wide_mask but_not(wide_mask a, wide_mask b) { return a && !b; }
INLINE uint32_t bits_of(wide_mask mask) { return mask; }
INLINE wide pick(wide_mask mask, wide if_set, wide if_clear) { return mask ? if_set : if_clear; }
/* clang-format on */

INLINE wide truncate_to(uint32_t *integers, wide value) {
    *integers = (uint32_t)value;
    return (float)*integers;
}

INLINE void load_halves(const int32_t *words, wide *whole, wide *shifted) {
    int32_t low = (int32_t)(((uint32_t)*words & 0xffff) ^ 0x8000) - 0x8000;
    *whole = (float)*words;
    *shifted = (float)(low * 0x10000);
}

INLINE float fold(wide value) {
    return value;
}

INLINE wide4 load_each(const kn_quad *const quads[WIDE]) {
    return (wide4){{quads[0]->x, quads[0]->y, quads[0]->z}, quads[0]->w};
}

INLINE void store_each(kn_quad *quads, size_t stride, wide4 value) {
    (void)stride;
    *quads = (kn_quad){value.xyz.x, value.xyz.y, value.xyz.z, value.w};
}

#define THIS_ISA(table) table##_scalar

#endif
