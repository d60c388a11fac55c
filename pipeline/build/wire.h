// The encoding of what builds keep and workers send. Only the cooker that wrote it relies on it.
#ifndef PIPELINE_WIRE_H
#define PIPELINE_WIRE_H

#include "pipeline/base/file.h"

typedef struct wire_writer {
    arena *memory;
    byte_list data;
} wire_writer;

void wire_put(wire_writer *out, const void *data, size_t size);
void wire_put_number(wire_writer *out, uint64_t number);
void wire_put_string(wire_writer *out, const char *string);

// Ends the message with its digest.
bytes wire_seal(wire_writer *out);

// Past its end or a fault, a reader gives zeros and empty strings, and is no longer sound.
typedef struct wire_reader {
    const uint8_t *at, *end;
    bool is_sound;
} wire_reader;

wire_reader wire_open(bytes sealed);

void wire_get(wire_reader *in, void *data, size_t size);
uint64_t wire_get_number(wire_reader *in);
uint32_t wire_get_count(wire_reader *in);     // of items that follow, so never more than fit
const char *wire_get_string(wire_reader *in); // points into the message

#endif
