// A binary encoding with variable-length integers and a checksum.
#include "pipeline/build/serialize.h"

#include <string.h>

void serialize_bytes(serializer *out, const void *data, size_t size) {
    APPEND(out->memory, out->data, data, size);
}

// Seven bits to a byte, the lowest first. The top bit says that more follow.
void serialize_number(serializer *out, uint64_t number) {
    for (; number > 127; number >>= 7) PUSH(out->memory, out->data, (uint8_t)(number | 128));
    PUSH(out->memory, out->data, (uint8_t)number);
}

void serialize_string(serializer *out, const char *string) {
    serialize_bytes(out, string, strlen(string) + 1);
}

bytes serializer_finish(serializer *out) {
    digest checksum = digest_of(out->data.items, out->data.count);
    serialize_bytes(out, &checksum, sizeof checksum);
    return (bytes){out->data.items, out->data.count};
}

deserializer deserializer_begin(bytes message) {
    digest checksum;
    if (message.size < sizeof checksum) return (deserializer){0};
    size_t size = message.size - sizeof checksum;
    memcpy(&checksum, message.data + size, sizeof checksum);
    return (deserializer){message.data, message.data + size,
                          digest_equal(checksum, digest_of(message.data, size))};
}

static size_t bytes_left(const deserializer *in) {
    return in->is_valid ? (size_t)(in->end - in->at) : 0;
}

void deserialize_bytes(deserializer *in, void *data, size_t size) {
    in->is_valid &= size <= bytes_left(in);
    if (in->is_valid) {
        memcpy(data, in->at, size);
        in->at += size;
    } else {
        memset(data, 0, size);
    }
}

uint64_t deserialize_number(deserializer *in) {
    uint64_t number = 0;
    for (unsigned shift = 0; shift < 64 && bytes_left(in); shift += 7) {
        uint8_t part = *in->at++;
        number |= (uint64_t)(part & 127) << shift;
        if (part < 128) return number;
    }
    in->is_valid = false;
    return 0;
}

uint32_t deserialize_count(deserializer *in) {
    uint64_t count = deserialize_number(in);
    in->is_valid &= count <= bytes_left(in) && count < UINT32_MAX;
    return in->is_valid ? (uint32_t)count : 0;
}

const char *deserialize_string(deserializer *in) {
    const uint8_t *start = in->at, *end = bytes_left(in) ? memchr(start, 0, bytes_left(in)) : NULL;
    in->is_valid = end != NULL;
    if (!end) return "";
    in->at = end + 1;
    return (const char *)start;
}
