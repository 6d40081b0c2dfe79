/* Finds which instruction sets this processor and its operating system can run. */
#include "simd/isa.h"

#if defined(KN_HAS_AVX2) || defined(KN_HAS_AVX512)
#if defined(__GNUC__) || defined(__clang__)
#include <cpuid.h>

static void ask_processor(unsigned leaf, unsigned words[4]) {
    unsigned found[4];
    __cpuid_count(leaf, 0, found[0], found[1], found[2], found[3]);
    for (int i = 0; i < 4; i++) words[i] = found[i];
}

static unsigned read_xcr0(void) {
    unsigned low, high;
    __asm__("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}
#else
#include <intrin.h>
#define ask_processor(leaf, words) __cpuidex((int *)(words), leaf, 0)
#define read_xcr0() _xgetbv(0)
#endif

enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xe6 }; /* the registers that the system saves, in XCR0 */
enum { HAS_XCR0 = 1 << 27, HAS_AVX2 = 1 << 5, HAS_AVX512F = 1 << 16 }; /* in leaves 1, 7 and 7 */

static bool has_feature(unsigned feature_bit, unsigned registers) {
    unsigned words[4];
    ask_processor(0, words);
    if (words[0] < 7) return false;
    ask_processor(1, words);
    if (!(words[2] & HAS_XCR0) || (read_xcr0() & registers) != registers) return false;
    ask_processor(7, words);
    return words[1] & feature_bit;
}
#endif

static bool can_run(kn_isa isa) {
    switch (isa) {
#ifdef KN_HAS_SCALAR
    case KN_ISA_SCALAR: return true;
#endif
#ifdef KN_HAS_AVX2
    case KN_ISA_AVX2: return has_feature(HAS_AVX2, SAVES_YMM);
#endif
#ifdef KN_HAS_SSE2
    case KN_ISA_SSE2: return true;
#endif
#ifdef KN_HAS_AVX512
    case KN_ISA_AVX512: return has_feature(HAS_AVX512F, SAVES_ZMM);
#endif
#ifdef KN_SIMD128
    case KN_SIMD128: return true;
#endif
    default: return false;
    }
}

bool kn_choose_isa(kn_isa *isa) {
    if (*isa != KN_ISA_BEST) return can_run(*isa);
    static const kn_isa widest_first[] = {KN_ISA_AVX512, KN_ISA_AVX2, KN_ISA_SSE2,
                                          KN_ISA_NEON,   KN_ISA_WASM, KN_ISA_SCALAR};
    for (size_t i = 0; i < sizeof widest_first / sizeof *widest_first; i++)
        if (can_run(*isa = widest_first[i])) return true;
    return false;
}

bool kn_isa_available(kn_isa isa) {
    return kn_choose_isa(&isa);
}

const char *kn_isa_name(kn_isa isa) {
    static const char names[][8] = {"best", "scalar", "sse2", "avx2", "avx512", "neon", "wasm"};
    return (size_t)isa < sizeof names / sizeof *names ? names[isa] : NULL;
}
