/* The wide float in 4 lanes, for every x86-64. */
#ifndef KN_SIMD_SSE2_H
#define KN_SIMD_SSE2_H

#include "base/vector.h"

#include <emmintrin.h>

typedef __m128 wide;
typedef __m128i wide_integer;
typedef __m128 wide_mask;
enum { WIDE = 4 };

#define X86(name) _mm_##name
#include "simd/x86.h"

/* clang-format off */
INLINE wide_mask less(wide a, wide b) { return _mm_cmplt_ps(a, b); }
INLINE wide_mask both(wide_mask a, wide_mask b) { return _mm_and_ps(a, b); }
INLINE wide_mask either(wide_mask a, wide_mask b) { return _mm_or_ps(a, b); }
INLINE wide_mask but_not(wide_mask a, wide_mask b) { return _mm_andnot_ps(b, a); }
INLINE uint32_t bits_of(wide_mask mask) { return (uint32_t)_mm_movemask_ps(mask); }
/* clang-format on */

INLINE wide pick(wide_mask mask, wide if_set, wide if_clear) {
    return _mm_or_ps(_mm_and_ps(mask, if_set), _mm_andnot_ps(mask, if_clear));
}

INLINE __m128 fold_to_four(wide value) {
    return value;
}

INLINE wide load_every_fourth(const kn_quad *const *quads) {
    return _mm_loadu_ps(&quads[0]->x);
}

INLINE void store_every_fourth(kn_quad *quads, size_t stride, wide value) {
    (void)stride;
    _mm_storeu_ps(&quads->x, value);
}

#define THIS_ISA(table) table##_sse2

#endif
