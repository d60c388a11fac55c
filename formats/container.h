// Reading the container, and the table of section types that readers and writers share.
#ifndef KILN_CONTAINER_H
#define KILN_CONTAINER_H

#include <kiln/format/asset.h>
#include <kiln/format/error.h>

typedef struct kiln_section_type {
    uint32_t type;
    uint16_t version;
    uint16_t flags;
    uint16_t needs_release[2];
    uint32_t record_size;
    size_t view_offset; // of its view in kiln_asset
    const char *name;
} kiln_section_type;

// Every type that this release knows, in the order in which they are written.
extern const kiln_section_type kiln_section_types[];
extern const size_t kiln_section_type_count;

// Returns the description of a section's type, or NULL if this release does not know its type and
// version.
const kiln_section_type *kiln_section_type_of(const kiln_section *section);

// Any of kiln_asset's views, without its element type.
typedef KILN_VIEW(void) kiln_any_view;
kiln_any_view kiln_section_view(const kiln_asset *asset, const kiln_section_type *type);

uint64_t kiln_checksum(const void *bytes, size_t size);
uint64_t kiln_header_checksum(const kiln_header *header, const kiln_section *table);

// Points `asset` into `bytes`, which must be aligned to 8, and validates all that it refers to.
bool kiln_blob_read(const void *bytes, size_t size, kiln_asset *asset, kiln_error *error);

// Does the first half of kiln_blob_read: it checks the container and sets the views. Do not use any
// index in them until kiln_validate has passed.
bool kiln_blob_attach(const void *bytes, size_t size, kiln_asset *asset, kiln_error *error);

// Checks what kiln_blob_read leaves out: each section's checksum, and that the gaps are zero.
bool kiln_blob_verify(const kiln_asset *asset, kiln_error *error);

#endif
