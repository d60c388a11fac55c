// Building a blob, section by section.
#ifndef PIPELINE_BLOB_H
#define PIPELINE_BLOB_H

#include "pipeline/base/file.h"
#include "pipeline/base/hash_table.h"

#include <kiln/format/asset.h>

typedef struct blob {
    job *work;
    kiln_kind kind;
    kiln_asset asset; // what has been added so far, which libkiln can already use
    size_t capacities[sizeof(kiln_asset) / sizeof(void *)];
    hash_table strings;
} blob;

blob blob_begin(job *work, kiln_kind kind);

// Appends records to one of the asset's views, and gives the index of the first.
#define BLOB_ADD(builder, view, records, count)                                                    \
    blob_add_records(builder, offsetof(kiln_asset, view),                                          \
                     1 ? (records) : (builder)->asset.view.items, count)

// The same for a view of bytes, after padding. Gives their offset.
#define BLOB_ADD_BYTES(builder, view, data, size, alignment)                                       \
    blob_add(builder, offsetof(kiln_asset, view), data, size, alignment)

uint32_t blob_add_records(blob *builder, size_t view_offset, const void *records, size_t count);
uint64_t blob_add(blob *builder, size_t view_offset, const void *records, size_t count,
                  size_t alignment);

kiln_text blob_string(blob *builder, const char *string);

typedef LIST(bytes) piece_list;

// The file, in pieces. Fails the job if the runtime would refuse it.
piece_list blob_finish(blob *builder);

#endif
