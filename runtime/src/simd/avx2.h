/* The wide float in 8 lanes. It needs -mavx2. */
#ifndef KN_SIMD_AVX2_H
#define KN_SIMD_AVX2_H

#include "base/vector.h"

#include <immintrin.h>

typedef __m256 wide;
typedef __m256i wide_integer;
typedef __m256 wide_mask;
enum { WIDE = 8 };

#define X86(name) _mm256_##name
#include "simd/x86.h"

/* clang-format off */
INLINE wide_mask less(wide a, wide b) { return _mm256_cmp_ps(a, b, _CMP_LT_OQ); }
INLINE wide_mask both(wide_mask a, wide_mask b) { return _mm256_and_ps(a, b); }
INLINE wide_mask either(wide_mask a, wide_mask b) { return _mm256_or_ps(a, b); }
INLINE wide_mask but_not(wide_mask a, wide_mask b) { return _mm256_andnot_ps(b, a); }
INLINE uint32_t bits_of(wide_mask mask) { return (uint32_t)_mm256_movemask_ps(mask); }
/* clang-format on */

INLINE wide pick(wide_mask mask, wide if_set, wide if_clear) {
    return _mm256_blendv_ps(if_clear, if_set, mask);
}

INLINE __m128 fold_to_four(wide value) {
    return _mm_add_ps(_mm256_castps256_ps128(value), _mm256_extractf128_ps(value, 1));
}

INLINE wide load_every_fourth(const kn_quad *const *quads) {
    return _mm256_loadu2_m128(&quads[4]->x, &quads[0]->x);
}

INLINE void store_every_fourth(kn_quad *quads, size_t stride, wide value) {
    _mm256_storeu2_m128(&quads[4 * stride].x, &quads->x, value);
}

#define THIS_ISA(table) table##_avx2

#endif
