// Compiler extensions, each with a fallback in standard C. Other files use these in place of
// GCC's attributes and built-in functions, and scripts/lint checks that they do.
#ifndef KILN_COMPILER_H
#define KILN_COMPILER_H

#include <stdint.h>

#if defined(__GNUC__) || defined(__clang__)

// KILN_PRINTF has the compiler check the arguments of a printf-like function. Both numbers count
// parameters from 1, and `first` is 0 for a function that takes a va_list.
#if defined(__MINGW32__) && !defined(__clang__)
// Here `printf` would mean Microsoft's, which has no %zu.
#define KILN_PRINTF(string, first) __attribute__((format(gnu_printf, string, first)))
#else
#define KILN_PRINTF(string, first) __attribute__((format(printf, string, first)))
#endif
#define KILN_RETURNS_NONNULL __attribute__((returns_nonnull))
#define KILN_FORCE_INLINE inline __attribute__((always_inline))
#define KILN_PREFETCH(address) __builtin_prefetch(address)

// `bits` must not be 0.
static inline uint32_t kiln_count_trailing_zeros(uint32_t bits) {
    return (uint32_t)__builtin_ctz(bits);
}

#else

#define KILN_PRINTF(string, first)
#define KILN_RETURNS_NONNULL
#define KILN_FORCE_INLINE inline
#define KILN_PREFETCH(address) ((void)(address))

static inline uint32_t kiln_count_trailing_zeros(uint32_t bits) {
    uint32_t count = 0;
    for (; !(bits & 1); bits >>= 1) count++;
    return count;
}

#endif

// The number of bits that are set.
static inline uint32_t kiln_popcount(uint32_t bits) {
    uint32_t count = 0;
    for (; bits; bits &= bits - 1) count++;
    return count;
}

// Reverses the order of the bytes. Compilers turn this into one instruction.
static inline uint64_t kiln_byte_swap64(uint64_t bits) {
    bits = bits << 32 | bits >> 32;
    bits = (bits & 0x0000ffff0000ffffu) << 16 | (bits >> 16 & 0x0000ffff0000ffffu);
    return (bits & 0x00ff00ff00ff00ffu) << 8 | (bits >> 8 & 0x00ff00ff00ff00ffu);
}

#endif
