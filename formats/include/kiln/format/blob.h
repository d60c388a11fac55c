// The container: a header, a table of sections, and the sections. See docs/format.md.
#ifndef KILN_FORMAT_BLOB_H
#define KILN_FORMAT_BLOB_H

#include <kiln/format/types.h>

// As in PNG, the unusual bytes detect a file that was transferred as text.
#define KILN_MAGIC "\x89KILN\r\n\x1a"

#define KILN_FOURCC(a, b, c, d)                                                                    \
    ((uint32_t)(a) | (uint32_t)(b) << 8 | (uint32_t)(c) << 16 | (uint32_t)(d) << 24)

enum {
    KILN_FORMAT_VERSION = 1,
    KILN_SECTION_ALIGNMENT = 64,
    KILN_MAX_SECTIONS = 1024,
};

typedef enum kiln_kind {
    KILN_KIND_MODEL = 1,
    KILN_KIND_TEXTURE = 2,
    KILN_KIND_CUBEMAP = 3,
    KILN_KIND_SCENE = 4,
    KILN_KIND_TERRAIN = 5,
    KILN_KIND_EFFECT = 6,
    KILN_KIND_FONT = 7,
    KILN_KIND_MENU = 8,
    KILN_KIND_SOUND = 9,
    KILN_KIND_END
} kiln_kind;

// Blob kinds from this number up belong to users. Such a blob keeps its data in sections of its
// own, which kiln_find_section returns.
enum { KILN_FIRST_CUSTOM_KIND = 0x10000 };

KILN_BEGIN_DECLS

// Returns the lower-case name of a kiln_kind, such as "model", or NULL if the kind is unknown.
const char *kiln_kind_name(uint32_t kind);

KILN_END_DECLS

typedef struct kiln_header {
    uint8_t magic[8];
    uint32_t format_version;
    uint32_t kind;             // kiln_kind
    uint64_t size;             // of the whole blob
    uint32_t section_count;    // the table follows the header
    uint16_t needs_release[2]; // major and minor of the first release that reads this kind
    uint8_t reserved[24];
    uint64_t checksum; // XXH3 of the table, seeded with XXH3 of the header's earlier fields
} kiln_header;

enum {
    KILN_SECTION_REQUIRED = 1 << 0, // a reader that doesn't know the section must refuse the blob
};

typedef struct kiln_section {
    uint32_t type;
    uint16_t version; // of the type's layout
    uint16_t flags;
    uint16_t needs_release[2]; // major and minor of the first release that reads this version
    uint32_t reserved;
    uint64_t offset, size;
    uint64_t checksum; // XXH3 of the section's bytes
} kiln_section;

static_assert(sizeof(kiln_header) == 64, "stored layout");
static_assert(sizeof(kiln_section) == 40, "stored layout");

#endif
