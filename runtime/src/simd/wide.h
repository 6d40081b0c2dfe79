/* The wide float, in which every kernel is written: one slot in each lane.
 *
 * KN_BACKEND names the file of the instruction set that is being compiled for. Without it, that is
 * the widest that the compiler may use everywhere, which is right under KN_ONE_ISA. */
#ifndef KN_SIMD_WIDE_H
#define KN_SIMD_WIDE_H

#include "simd/isa.h"

#ifndef KN_BACKEND
#if defined(KN_X86) && defined(__AVX512F__)
#define KN_BACKEND "simd/avx512.h"
#elif defined(KN_X86) && defined(__AVX2__)
#define KN_BACKEND "simd/avx2.h"
#elif defined(KN_X86)
#define KN_BACKEND "simd/sse2.h"
#elif defined(KN_SIMD128)
#define KN_BACKEND "simd/simd128.h"
#else
#define KN_BACKEND "simd/scalar.h"
#endif
#endif

#include KN_BACKEND

#endif
