/* The wide float in 16 lanes. It needs -mavx512f. */
#ifndef KN_SIMD_AVX512_H
#define KN_SIMD_AVX512_H

#include "base/vector.h"

#include <immintrin.h>

typedef __m512 wide;
typedef __m512i wide_integer;
typedef __mmask16 wide_mask;
enum { WIDE = 16 };

#define X86(name) _mm512_##name
#include "simd/x86.h"

/* clang-format off */
INLINE wide_mask less(wide a, wide b) { return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ); }
INLINE wide_mask both(wide_mask a, wide_mask b) { return a & b; }
INLINE wide_mask either(wide_mask a, wide_mask b) { return a | b; }
INLINE wide_mask but_not(wide_mask a, wide_mask b) { return a & (wide_mask)~b; }
INLINE uint32_t bits_of(wide_mask mask) { return mask; }
/* clang-format on */

INLINE wide pick(wide_mask mask, wide if_set, wide if_clear) {
    return _mm512_mask_blend_ps(mask, if_clear, if_set);
}

INLINE __m256 upper_half(wide value) {
    return _mm256_castpd_ps(_mm512_extractf64x4_pd(_mm512_castps_pd(value), 1));
}

INLINE __m128 fold_to_four(wide value) {
    __m256 eight = _mm256_add_ps(_mm512_castps512_ps256(value), upper_half(value));
    return _mm_add_ps(_mm256_castps256_ps128(eight), _mm256_extractf128_ps(eight, 1));
}

/* Half by half, since processors that split 512 bits in two do a narrow insert in half the time. */
INLINE wide load_every_fourth(const kn_quad *const *quads) {
    __m256d low = _mm256_castps_pd(_mm256_loadu2_m128(&quads[4]->x, &quads[0]->x));
    __m256d high = _mm256_castps_pd(_mm256_loadu2_m128(&quads[12]->x, &quads[8]->x));
    return _mm512_castpd_ps(_mm512_insertf64x4(_mm512_castpd256_pd512(low), high, 1));
}

INLINE void store_every_fourth(kn_quad *quads, size_t stride, wide value) {

    _mm256_storeu2_m128(&quads[4 * stride].x, &quads->x, _mm512_castps512_ps256(value));
    _mm256_storeu2_m128(&quads[12 * stride].x, &quads[8 * stride].x, upper_half(value));
}

#define THIS_ISA(table) table##_avx512

#endif
