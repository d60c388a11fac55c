// Reading little-endian values at any alignment. Kiln only runs on little-endian processors, so no
// bytes are swapped.
#ifndef PIPELINE_LITTLE_ENDIAN_H
#define PIPELINE_LITTLE_ENDIAN_H

#include <stdint.h>
#include <string.h>

#define DEFINE_READER(name, type)                                                                  \
    static inline type name(const void *at) {                                                      \
        type value;                                                                                \
        memcpy(&value, at, sizeof value);                                                          \
        return value;                                                                              \
    }

DEFINE_READER(read_u16, uint16_t)
DEFINE_READER(read_u32, uint32_t)
DEFINE_READER(read_u64, uint64_t)
DEFINE_READER(read_f32, float)
DEFINE_READER(read_f64, double)

#undef DEFINE_READER

#endif
