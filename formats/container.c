// Reads a blob's header and section table, and verifies its checksums.
#include "formats/container.h"

#include "formats/validate.h"

#include <inttypes.h>
#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "Blobs are little-endian, and are read in place."
#endif

uint64_t kiln_checksum(const void *bytes, size_t size) { return XXH3_64bits(bytes, size); }

uint64_t kiln_header_checksum(const kiln_header *header, const kiln_section *table) {
    uint64_t seed = XXH3_64bits(header, offsetof(kiln_header, checksum));
    return XXH3_64bits_withSeed(table, header->section_count * sizeof *table, seed);
}

const char *kiln_kind_name(uint32_t kind) {
    static const char *const names[KILN_KIND_END] = {
        NULL, "model", "texture", "cubemap", "scene", "terrain", "effect", "font", "menu", "sound"};
    if (kind >= KILN_FIRST_CUSTOM_KIND) return "custom";
    return kind < KILN_KIND_END ? names[kind] : NULL;
}

typedef struct type_name {
    char text[5];
} type_name;

// Returns a section's FourCC as printable text.
static type_name section_name(const kiln_section *section) {
    type_name name = {{0}};
    for (int i = 0; i < 4; i++) {
        uint8_t letter = (uint8_t)(section->type >> 8 * i);
        name.text[i] = (char)(letter >= ' ' && letter <= '~' ? letter : '?');
    }
    return name;
}

static uint64_t end_of_table(const kiln_header *header) {
    return sizeof *header + (uint64_t)header->section_count * sizeof(kiln_section);
}

static bool check_header(const kiln_header *header, size_t size, kiln_error *error) {
    if (size == 0) return kiln_fail(error, KILN_ERROR_NOT_BLOB, "the file is empty");
    if (memcmp(header, KILN_MAGIC, size < sizeof header->magic ? size : sizeof header->magic) != 0)
        return kiln_fail(error, KILN_ERROR_NOT_BLOB,
                         "not a Kiln blob; make one from a source with `kiln cook`");
    REQUIRE(size >= sizeof *header, "it ends at byte %zu, inside its header", size);
    if (header->format_version > KILN_FORMAT_VERSION)
        return kiln_fail(error, KILN_ERROR_TOO_NEW,
                         "format version %u needs Kiln %u.%u or later; this is " KILN_VERSION,
                         header->format_version, header->needs_release[0],
                         header->needs_release[1]);
    REQUIRE(header->format_version != 0, "its format version is 0");
    REQUIRE(header->size == size, "it has %zu bytes, but its header says %" PRIu64, size,
            header->size);
    REQUIRE(header->section_count <= KILN_MAX_SECTIONS && end_of_table(header) <= size,
            "a table of %u sections does not fit", header->section_count);
    REQUIRE(header->checksum == kiln_header_checksum(header, (const kiln_section *)(header + 1)),
            "its header and section table (bytes 0 to %" PRIu64 ") fail their checksum",
            end_of_table(header));
    if (!kiln_kind_name(header->kind))
        return kiln_fail(error, KILN_ERROR_TOO_NEW,
                         "a blob of kind %u needs Kiln %u.%u or later; this is " KILN_VERSION,
                         header->kind, header->needs_release[0], header->needs_release[1]);
    return true;
}

// Points the matching array of `asset` at a section's bytes. A section of an unknown type is
// skipped, unless it is marked as required.
static bool attach_section(kiln_asset *asset, const kiln_section *section, kiln_error *error) {
    const kiln_section_type *type = kiln_section_type_of(section);
    if (!type) {
        if (!(section->flags & KILN_SECTION_REQUIRED)) return true;
        return kiln_fail(error, KILN_ERROR_TOO_NEW,
                         "section %s version %u needs Kiln %u.%u or later; this is " KILN_VERSION,
                         section_name(section).text, section->version, section->needs_release[0],
                         section->needs_release[1]);
    }
    REQUIRE(!kiln_section_view(asset, type).items, "section %s appears twice",
            section_name(section).text);
    kiln_any_view view = {(const char *)asset->header + section->offset,
                          (size_t)(section->size / type->record_size)};
    REQUIRE(section->size % type->record_size == 0 &&
                (type->record_size == 1 || view.count < KILN_NONE),
            "section %s has an impossible size, %" PRIu64, section_name(section).text,
            section->size);
    memcpy((char *)asset + type->view_offset, &view, sizeof view);
    return true;
}

// Checks the header and the section table, and points the arrays of `asset` into `bytes`. It does
// not validate the records in the sections.
bool kiln_blob_attach(const void *bytes, size_t size, kiln_asset *asset, kiln_error *error) {
    if ((uintptr_t)bytes % sizeof(uint64_t) != 0)
        return kiln_fail(error, KILN_ERROR_ARGUMENT, "a blob's memory must be aligned to 8 bytes");
    const kiln_header *header = bytes;
    if (!check_header(header, size, error)) return false;

    *asset = (kiln_asset){.header = header,
                          .sections = {(const kiln_section *)(header + 1), header->section_count}};
    uint64_t end = end_of_table(header);
    for (size_t i = 0; i < asset->sections.count; i++) {
        const kiln_section *section = &asset->sections.items[i];
        REQUIRE(section->offset % KILN_SECTION_ALIGNMENT == 0 && section->offset >= end &&
                    in_range(section->offset, section->size, size),
                "section %s, at byte %" PRIu64 ", is misplaced", section_name(section).text,
                section->offset);
        end = section->offset + section->size;
        if (!attach_section(asset, section, error)) return false;
    }
    return true;
}

bool kiln_blob_read(const void *bytes, size_t size, kiln_asset *asset, kiln_error *error) {
    return kiln_blob_attach(bytes, size, asset, error) && kiln_validate(asset, error);
}

static bool check_zero_padding(const uint8_t *bytes, uint64_t from, uint64_t to,
                               kiln_error *error) {
    for (uint64_t at = from; at < to; at++)
        REQUIRE(bytes[at] == 0, "byte %" PRIu64 ", between sections, is not zero", at);
    return true;
}

// Checks every section's checksum, and that the padding between sections is zero. This reads the
// whole blob.
bool kiln_blob_verify(const kiln_asset *asset, kiln_error *error) {
    const uint8_t *bytes = (const uint8_t *)asset->header;
    uint64_t end = end_of_table(asset->header);
    for (size_t i = 0; i < asset->sections.count; i++) {
        const kiln_section *section = &asset->sections.items[i];
        if (!check_zero_padding(bytes, end, section->offset, error)) return false;
        end = section->offset + section->size;
        REQUIRE(kiln_checksum(bytes + section->offset, (size_t)section->size) == section->checksum,
                "section %s (bytes %" PRIu64 " to %" PRIu64 ") fails its checksum",
                section_name(section).text, section->offset, end);
    }
    return check_zero_padding(bytes, end, asset->header->size, error);
}
