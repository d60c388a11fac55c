// Fuzz targets for blobs and packs. Checksums would reject almost every input before validation, so
// these targets recompute them first.
#include "tests/fuzz/targets/targets.h"

#include "formats/container.h"
#include "formats/pack.h"
#include "formats/validate.h"
#include "tests/support/use_asset.h"

#include <kiln/library.h>
#include <string.h>

static _Noreturn void reject_input(job *work, const kiln_error *error) {
    job_fail(work, DIAG_INVALID_BLOB, in_file(work->path), "%s", error->message);
}

// Sets the header's size and checksum to match the mutated bytes.
static void fix_blob_header(uint8_t *data, size_t size) {
    kiln_header *header = (kiln_header *)data;
    if (size < sizeof *header) return;
    header->size = size;
    if (header->section_count <= (size - sizeof *header) / sizeof(kiln_section))
        header->checksum = kiln_header_checksum(header, (const kiln_section *)(header + 1));
}

// Gives each section a block of its own, so that ASan sees a read that strays into the next.
static void separate_sections(job *work, kiln_asset *asset) {
    for (size_t i = 0; i < kiln_section_type_count; i++) {
        const kiln_section_type *type = &kiln_section_types[i];
        kiln_any_view view = kiln_section_view(asset, type);
        if (!view.items) continue;
        view.items = arena_copy(work->memory, view.items, view.count, type->record_size);
        memcpy((char *)asset + type->view_offset, &view, sizeof view);
    }
}

void fuzz_blob(job *work, bytes input) {
    uint8_t *data = COPY(work->memory, input.data, input.size);
    fix_blob_header(data, input.size);
    kiln_asset asset;
    kiln_error error;
    if (!kiln_blob_attach(data, input.size, &asset, &error)) reject_input(work, &error);
    separate_sections(work, &asset);
    if (!kiln_validate(&asset, &error)) reject_input(work, &error);
    kiln_blob_verify(&asset, &error);
    use_asset(work, &asset);
}

// Sets the header's size and all the checksums to match the mutated bytes.
static void fix_pack_checksums(uint8_t *data, size_t size) {
    kiln_pack_header *header = (kiln_pack_header *)data;
    if (size < sizeof *header) return;
    kiln_pack_entry *entries = (kiln_pack_entry *)(header + 1);
    uint64_t index_size = header->entry_count * sizeof *entries + header->names_size;
    if (in_range(sizeof *header, index_size, size)) {
        for (kiln_pack_entry *entry = entries; entry < entries + header->entry_count; entry++)
            if (in_range(entry->offset, entry->stored_size, size))
                entry->checksum = kiln_checksum(data + entry->offset, entry->stored_size);
        header->index_checksum = kiln_checksum(entries, index_size);
    }
    header->size = size;
    header->checksum = kiln_checksum(header, offsetof(kiln_pack_header, checksum));
}

void fuzz_pack(job *work, bytes input) {
    uint8_t *data = COPY(work->memory, input.data, input.size);
    fix_pack_checksums(data, input.size);
    kiln_error error;
    kiln_library *library =
        kiln_library_create(&(kiln_library_options){.max_unpacked_size = 16 << 20}, &error);
    bool is_valid = kiln_mount_memory(library, data, input.size, &error);
    const char *name;
    for (size_t i = 0; (name = kiln_library_name(library, i)); i++)
        is_valid &= kiln_acquire(library, name, &error) != NULL;
    name = kiln_library_start(library);
    kiln_drop(library, kiln_acquire(library, name ? name : "absent", &(kiln_error){0}));
    kiln_library_destroy(library);
    if (!is_valid) reject_input(work, &error);
}
