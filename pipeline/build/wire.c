#include "pipeline/build/wire.h"

#include <string.h>

void wire_put(wire_writer *out, const void *data, size_t size) {
    APPEND(out->memory, out->data, data, size);
}

// Seven bits to a byte, the lowest first. The top bit says that more follow.
void wire_put_number(wire_writer *out, uint64_t number) {
    for (; number > 127; number >>= 7) PUSH(out->memory, out->data, (uint8_t)(number | 128));
    PUSH(out->memory, out->data, (uint8_t)number);
}

void wire_put_string(wire_writer *out, const char *string) {
    wire_put(out, string, strlen(string) + 1);
}

bytes wire_seal(wire_writer *out) {
    digest seal = digest_of(out->data.items, out->data.count);
    wire_put(out, &seal, sizeof seal);
    return (bytes){out->data.items, out->data.count};
}

wire_reader wire_open(bytes sealed) {
    digest seal;
    if (sealed.size < sizeof seal) return (wire_reader){0};
    size_t size = sealed.size - sizeof seal;
    memcpy(&seal, sealed.data + size, sizeof seal);
    return (wire_reader){sealed.data, sealed.data + size,
                         digest_equal(seal, digest_of(sealed.data, size))};
}

static size_t bytes_left(const wire_reader *in) {
    return in->is_sound ? (size_t)(in->end - in->at) : 0;
}

void wire_get(wire_reader *in, void *data, size_t size) {
    in->is_sound &= size <= bytes_left(in);
    if (in->is_sound) {
        memcpy(data, in->at, size);
        in->at += size;
    } else {
        memset(data, 0, size);
    }
}

uint64_t wire_get_number(wire_reader *in) {
    uint64_t number = 0;
    for (unsigned shift = 0; shift < 64 && bytes_left(in); shift += 7) {
        uint8_t part = *in->at++;
        number |= (uint64_t)(part & 127) << shift;
        if (part < 128) return number;
    }
    in->is_sound = false;
    return 0;
}

uint32_t wire_get_count(wire_reader *in) {
    uint64_t count = wire_get_number(in);
    in->is_sound &= count <= bytes_left(in) && count < UINT32_MAX;
    return in->is_sound ? (uint32_t)count : 0;
}

const char *wire_get_string(wire_reader *in) {
    const uint8_t *start = in->at, *end = bytes_left(in) ? memchr(start, 0, bytes_left(in)) : NULL;
    in->is_sound = end != NULL;
    if (!end) return "";
    in->at = end + 1;
    return (const char *)start;
}
