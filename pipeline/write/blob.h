// Building a blob, section by section.
#ifndef PIPELINE_BLOB_H
#define PIPELINE_BLOB_H

#include "pipeline/base/file.h"
#include "pipeline/base/hash_table.h"

#include <kiln/format/asset.h>

// A section whose type libkiln does not know. A game reads it with kiln_find_section.
typedef struct custom_section {
    uint32_t type; // KILN_FOURCC
    uint16_t version;
    bytes data;
} custom_section;

typedef struct blob {
    job *work;
    uint32_t kind;    // a kiln_kind, or a custom kind
    kiln_asset asset; // what has been added so far, which libkiln can already use
    size_t capacities[sizeof(kiln_asset) / sizeof(void *)];
    hash_table strings;
    LIST(custom_section) custom_sections;
} blob;

blob blob_begin(job *work, uint32_t kind);

// Appends records to one of the asset's views, and returns the index of the first.
#define BLOB_ADD(builder, view, records, count)                                                    \
    blob_add_records(builder, offsetof(kiln_asset, view),                                          \
                     1 ? (records) : (builder)->asset.view.items, count)

// Pads a view of bytes to `alignment`, appends to it, and returns the offset of the data.
#define BLOB_ADD_BYTES(builder, view, data, size, alignment)                                       \
    blob_add(builder, offsetof(kiln_asset, view), data, size, alignment)

uint32_t blob_add_records(blob *builder, size_t view_offset, const void *records, size_t count);
uint64_t blob_add(blob *builder, size_t view_offset, const void *records, size_t count,
                  size_t alignment);

// Adds a string to the blob's string table, unless it is there already, and returns its offset.
kiln_text blob_string(blob *builder, const char *string);

// Copies the data into a custom section. Fails the job if a section already has that type.
void blob_add_custom_section(blob *builder, custom_section section);

typedef LIST(bytes) piece_list;

// Returns the pieces of the file, in order. Fails the job if the runtime would refuse the blob.
piece_list blob_finish(blob *builder);

// Joins the pieces of a blob in the job's memory, and opens it.
kiln_asset open_pieces(job *work, piece_list pieces);

#endif
