/* Finds which instruction sets this processor and its operating system can run. */
#include "simd/isa.h"

#if defined(KN_HAS_AVX2) || defined(KN_HAS_AVX512)
#include <cpuid.h>

/* The register state that the system must save, as bits of XCR0. */
enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xe6 };

static bool has_feature(unsigned feature_bit, unsigned registers) {
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE)) return false;
    __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    if ((a & registers) != registers) return false;
    return __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & feature_bit);
}
#endif

static bool can_run(kn_isa isa) {
    switch (isa) {
#ifdef KN_HAS_SCALAR
    case KN_ISA_SCALAR: return true;
#endif
#ifdef KN_HAS_AVX2
    case KN_ISA_AVX2: return has_feature(bit_AVX2, SAVES_YMM);
#endif
#ifdef KN_HAS_SSE2
    case KN_ISA_SSE2: return true;
#endif
#ifdef KN_HAS_AVX512
    case KN_ISA_AVX512: return has_feature(bit_AVX512F, SAVES_ZMM);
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
