// Run-time selection between scalar code and AVX2 code that gives the same results.
#ifndef KILN_PROCESSOR_H
#define KILN_PROCESSOR_H

#include <stdbool.h>

// GCC for Windows cannot align the stack for AVX's registers (its bug 54412).
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#define KILN_WITH_AVX2
// Enables AVX2 and its companion extensions. Multiply-adds are fused only by explicit intrinsics.
#define KILN_AVX2 __attribute__((target("avx2,fma,bmi,bmi2,popcnt")))

#if __has_include(<sys/platform/x86.h>)
#include <sys/platform/x86.h>

// This asks glibc, so that GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX2 selects the scalar code.
static inline bool kiln_has_avx2(void) {
    return CPU_FEATURE_ACTIVE(AVX2) && CPU_FEATURE_ACTIVE(BMI2) && CPU_FEATURE_ACTIVE(FMA);
}
#else
static inline bool kiln_has_avx2(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
           __builtin_cpu_supports("fma");
}
#endif

#endif
#endif
