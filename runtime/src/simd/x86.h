/* What SSE2, AVX2 and AVX-512 spell alike. X86(name) gives an intrinsic of the right width. */
#ifndef KN_SIMD_X86_H
#define KN_SIMD_X86_H

#include "simd/primitives.h"

/* clang-format off */
INLINE wide splat(float value) { return X86(set1_ps)(value); }
INLINE wide load(const float *lanes) { return X86(loadu_ps)(lanes); }
INLINE void store(float *lanes, wide value) { X86(storeu_ps)(lanes, value); }
INLINE wide root(wide value) { return X86(sqrt_ps)(value); }
INLINE wide lower(wide a, wide b) { return X86(min_ps)(a, b); }
INLINE wide higher(wide a, wide b) { return X86(max_ps)(a, b); }
/* clang-format on */

INLINE wide truncate_to(uint32_t *integers, wide value) {
    wide_integer whole = X86(cvttps_epi32)(value);
    memcpy(integers, &whole, sizeof whole);
    return X86(cvtepi32_ps)(whole);
}

INLINE void load_halves(const int32_t *words, wide *whole, wide *shifted) {
    wide_integer both_halves;
    memcpy(&both_halves, words, sizeof both_halves);
    *whole = X86(cvtepi32_ps)(both_halves);
    *shifted = X86(cvtepi32_ps)(X86(slli_epi32)(both_halves, 16));
}

INLINE __m128 fold_to_four(wide value);

INLINE float fold(wide value) {
    __m128 four = fold_to_four(value), two = _mm_add_ps(four, _mm_movehl_ps(four, four));
    return _mm_cvtss_f32(_mm_add_ss(two, _mm_shuffle_ps(two, two, 1)));
}

/* Transposes the 4 x 4 floats in each 128 bits of four registers. */
INLINE wide4 transpose_quads(wide a, wide b, wide c, wide d) {
    wide ab_low = X86(unpacklo_ps)(a, b), ab_high = X86(unpackhi_ps)(a, b);
    wide cd_low = X86(unpacklo_ps)(c, d), cd_high = X86(unpackhi_ps)(c, d);
    return (wide4){{X86(shuffle_ps)(ab_low, cd_low, 0x44), X86(shuffle_ps)(ab_low, cd_low, 0xee),
                    X86(shuffle_ps)(ab_high, cd_high, 0x44)},
                   X86(shuffle_ps)(ab_high, cd_high, 0xee)};
}

/* A register's quads are those of lanes 0, 4, 8 and 12, as far as it is wide. */
INLINE wide load_every_fourth(const kn_quad *const *quads);
INLINE void store_every_fourth(kn_quad *quads, size_t stride, wide value);

INLINE wide4 load_each(const kn_quad *const quads[WIDE]) {
    return transpose_quads(load_every_fourth(quads), load_every_fourth(quads + 1),
                           load_every_fourth(quads + 2), load_every_fourth(quads + 3));
}

INLINE void store_each(kn_quad *quads, size_t stride, wide4 value) {
    wide4 rotated = transpose_quads(value.xyz.x, value.xyz.y, value.xyz.z, value.w);
    store_every_fourth(quads, stride, rotated.xyz.x);
    store_every_fourth(quads + stride, stride, rotated.xyz.y);
    store_every_fourth(quads + 2 * stride, stride, rotated.xyz.z);
    store_every_fourth(quads + 3 * stride, stride, rotated.w);
}

#endif
