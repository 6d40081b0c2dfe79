/* Instruction sets, and tables of kernels.
 *
 * A feature declares a struct of its kernels in its kernels.h, and fills it in its kernels.c. That
 * file is compiled once for each instruction set, and each build defines one table. */
#ifndef KN_SIMD_ISA_H
#define KN_SIMD_ISA_H

#include "knead.h"

/* With KN_ONE_ISA, only the widest set that the compiler may use everywhere is built. */
#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define KN_X86 1
#if !defined(KN_ONE_ISA) || defined(__AVX512F__)
#define KN_HAS_AVX512 1
#endif
#if !defined(KN_ONE_ISA) || (defined(__AVX2__) && !defined(__AVX512F__))
#define KN_HAS_AVX2 1
#endif
#if !defined(KN_ONE_ISA) || !defined(__AVX2__)
#define KN_HAS_SSE2 1
#endif
#elif defined(__aarch64__)
#define KN_SIMD128 KN_ISA_NEON
#elif defined(__wasm_simd128__)
#define KN_SIMD128 KN_ISA_WASM
#endif
#if !defined(KN_ONE_ISA) || !(defined(KN_X86) || defined(KN_SIMD128))
#define KN_HAS_SCALAR 1
#endif

#ifdef KN_HAS_SCALAR
#define KN_IF_SCALAR(X, table) X(table, scalar, KN_ISA_SCALAR)
#else
#define KN_IF_SCALAR(X, table)
#endif
#ifdef KN_HAS_SSE2
#define KN_IF_SSE2(X, table) X(table, sse2, KN_ISA_SSE2)
#else
#define KN_IF_SSE2(X, table)
#endif
#ifdef KN_HAS_AVX2
#define KN_IF_AVX2(X, table) X(table, avx2, KN_ISA_AVX2)
#else
#define KN_IF_AVX2(X, table)
#endif
#ifdef KN_HAS_AVX512
#define KN_IF_AVX512(X, table) X(table, avx512, KN_ISA_AVX512)
#else
#define KN_IF_AVX512(X, table)
#endif
#ifdef KN_SIMD128
#define KN_IF_SIMD128(X, table) X(table, simd128, KN_SIMD128)
#else
#define KN_IF_SIMD128(X, table)
#endif

/* clang-format off */
#define KN_EACH_ISA(X, table) \
    KN_IF_SCALAR(X, table) KN_IF_SSE2(X, table) KN_IF_AVX2(X, table) KN_IF_AVX512(X, table) \
    KN_IF_SIMD128(X, table)

#define KN_EXTERN_TABLE(table, suffix, isa) extern const table table##_##suffix;
#define KN_TRY_TABLE(table, suffix, isa) if (!found || wanted == (isa)) found = &table##_##suffix;

/* For a struct `table`, declares table_for(isa), which takes a set that is available. */
#define KN_DECLARE_KERNELS(table) \
    KN_EACH_ISA(KN_EXTERN_TABLE, table) \
    static inline const table *table##_for(kn_isa wanted) { \
        const table *found = NULL; \
        KN_EACH_ISA(KN_TRY_TABLE, table) \
        return found; \
    }
/* clang-format on */

/* False if `isa` is not available. Replaces KN_ISA_BEST by what it stands for. */
bool kn_choose_isa(kn_isa *isa);

#endif
