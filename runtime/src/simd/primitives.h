/* What each instruction set must provide.
 *
 * Its file defines `wide` (which takes + - * /, but no other operator), `wide_mask` and WIDE, the
 * count of lanes. It then includes this file, and defines the primitives declared here. Every
 * primitive rounds as IEEE 754 says, and lanes meet only in one fixed order, so all widths give the
 * same bits. */
#ifndef KN_SIMD_PRIMITIVES_H
#define KN_SIMD_PRIMITIVES_H

#include "base/vector.h"

#if defined(__GNUC__) || defined(__clang__)
#define INLINE static inline __attribute__((always_inline, unused))
#define OUTLINED static __attribute__((unused)) /* too large or too rare to inline */
#define UNROLLED _Pragma("GCC unroll 16")
#elif defined(_MSC_VER)
#define INLINE static __forceinline
#define OUTLINED static
#define UNROLLED
#else
#define INLINE static inline
#define OUTLINED static
#define UNROLLED
#endif

typedef struct wide3 {
    wide x, y, z;
} wide3;

typedef struct wide4 {
    wide3 xyz;
    wide w;
} wide4;

INLINE wide splat(float value);
INLINE wide load(const float *lanes);
INLINE void store(float *lanes, wide value);
INLINE wide root(wide value);
INLINE wide lower(wide a, wide b);  /* a < b ? a : b, so b when either is NaN */
INLINE wide higher(wide a, wide b); /* a > b ? a : b, likewise */

/* Drops the fraction of values in [0, 2^31), and also writes the results as integers. */
INLINE wide truncate_to(uint32_t *integers, wide value);

INLINE wide_mask less(wide a, wide b);
INLINE wide_mask both(wide_mask a, wide_mask b);
INLINE wide_mask either(wide_mask a, wide_mask b);
INLINE wide_mask but_not(wide_mask a, wide_mask b);

INLINE uint32_t bits_of(wide_mask mask); /* from lane 0 up */
INLINE wide pick(wide_mask mask, wide if_set, wide if_clear);

/* Each word as a float, and then the same for the word shifted up by 16 bits. */
INLINE void load_halves(const int32_t *words, wide *whole, wide *shifted);

/* Adds the upper half of the lanes to the lower, again and again. */
INLINE float fold(wide value);

/* Lane i is the quad at quads[i]. */
INLINE wide4 load_each(const kn_quad *const quads[WIDE]);

/* Lane i goes to quads[i * stride]. */
INLINE void store_each(kn_quad *quads, size_t stride, wide4 value);

INLINE bool any(wide_mask mask) {
    return bits_of(mask) != 0;
}

#endif
