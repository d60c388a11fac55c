// The binary encoding of the cache, the history and the messages between processes.
#ifndef PIPELINE_SERIALIZE_H
#define PIPELINE_SERIALIZE_H

#include "pipeline/base/file.h"

typedef struct serializer {
    arena *memory;
    byte_list data;
} serializer;

void serialize_bytes(serializer *out, const void *data, size_t size);
void serialize_number(serializer *out, uint64_t number);
void serialize_string(serializer *out, const char *string);

// Ends the message with its digest.
bytes serializer_finish(serializer *out);

// After an error or the end of the message, reads return zeros and empty strings, and `is_valid` is
// false.
typedef struct deserializer {
    const uint8_t *at, *end;
    bool is_valid;
} deserializer;

deserializer deserializer_begin(bytes message);

void deserialize_bytes(deserializer *in, void *data, size_t size);
uint64_t deserialize_number(deserializer *in);
uint32_t deserialize_count(deserializer *in);     // of items that follow, so never more than fit
const char *deserialize_string(deserializer *in); // points into the message

#endif
