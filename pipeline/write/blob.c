#include "pipeline/write/blob.h"

#include "formats/container.h"
#include "formats/validate.h"

#include <string.h>

blob blob_begin(job *work, uint32_t kind) {
    blob builder = {.work = work, .kind = kind, .strings = {.memory = work->memory}};
    blob_string(&builder, "");
    return builder;
}

uint64_t blob_add(blob *builder, size_t view_offset, const void *records, size_t count,
                  size_t alignment) {
    const kiln_section_type *type = kiln_section_types;
    while (type->view_offset != view_offset) type++;
    kiln_any_view view = kiln_section_view(&builder->asset, type);
    size_t first = (view.count + alignment - 1) / alignment * alignment, size = type->record_size;
    if (count == 0) return first;
    if (first + count >= UINT32_MAX && view_offset != offsetof(kiln_asset, texel_data))
        job_fail(builder->work, DIAG_LIMIT_EXCEEDED, in_file(builder->work->path),
                 "too large: its %s would pass the limit of 4 GiB", type->name);

    size_t *capacity = &builder->capacities[view_offset / sizeof(void *)];
    char *items = (char *)view.items;
    if (first + count > *capacity) {
        *capacity = first + count + view.count / 2;
        items = arena_resize(builder->work->memory, items, *capacity, size);
    }
    memset(items + view.count * size, 0, (first - view.count) * size);
    memcpy(items + first * size, records, count * size);
    view = (kiln_any_view){items, first + count};
    memcpy((char *)&builder->asset + view_offset, &view, sizeof view);
    return first;
}

uint32_t blob_add_records(blob *builder, size_t view_offset, const void *records, size_t count) {
    return (uint32_t)blob_add(builder, view_offset, records, count, 1);
}

kiln_text blob_string(blob *builder, const char *string) {
    kiln_text found = hash_table_find_name(&builder->strings, string);
    if (found != KILN_NONE) return found;
    return hash_table_add_name(&builder->strings, string,
                               BLOB_ADD(builder, strings, string, strlen(string) + 1));
}

void blob_add_custom_section(blob *builder, custom_section section) {
    bool is_taken = false;
    for (size_t i = 0; i < kiln_section_type_count; i++)
        is_taken |= kiln_section_types[i].type == section.type;
    EACH(const custom_section, added, builder->custom_sections) {
        is_taken |= added->type == section.type;
    }
    if (is_taken)
        job_fail(builder->work, DIAG_DUPLICATE_NAME, in_file(builder->work->path),
                 "the section type \"%.4s\" is already in use", (const char *)&section.type);
    arena *memory = builder->work->memory;
    section.data.data = arena_copy(memory, section.data.data, section.data.size, 1);
    PUSH(memory, builder->custom_sections, section);
}

// Appends a section to the table that follows `header`, and its padding and data to `pieces`.
static void append_section(arena *memory, kiln_header *header, piece_list *pieces,
                           kiln_section section, bytes data) {
    static const uint8_t padding[KILN_SECTION_ALIGNMENT];
    size_t gap =
        (KILN_SECTION_ALIGNMENT - header->size % KILN_SECTION_ALIGNMENT) % KILN_SECTION_ALIGNMENT;
    section.offset = header->size + gap;
    section.size = data.size;
    section.checksum = kiln_checksum(data.data, data.size);
    ((kiln_section *)(header + 1))[header->section_count++] = section;
    PUSH(memory, *pieces, (bytes){padding, gap});
    PUSH(memory, *pieces, data);
    header->size += gap + data.size;
}

piece_list blob_finish(blob *builder) {
    arena *memory = builder->work->memory;
    size_t section_count = builder->custom_sections.count;
    for (size_t i = 0; i < kiln_section_type_count; i++)
        section_count += kiln_section_view(&builder->asset, &kiln_section_types[i]).count > 0;
    size_t table_end = sizeof(kiln_header) + section_count * sizeof(kiln_section);
    kiln_header *header = arena_alloc(memory, 1, table_end);
    *header = (kiln_header){.format_version = KILN_FORMAT_VERSION,
                            .kind = builder->kind,
                            .size = table_end,
                            .needs_release = {0, builder->kind < KILN_FIRST_CUSTOM_KIND ? 1 : 2}};
    memcpy(header->magic, KILN_MAGIC, sizeof header->magic);

    builder->asset.header = header;
    kiln_error error;
    if (!kiln_validate(&builder->asset, &error))
        job_fail(builder->work, DIAG_INVALID_DATA, in_file(builder->work->path),
                 "it holds a value that a blob cannot (%s)", strchr(error.message, ':') + 2);

    piece_list pieces = {0};
    PUSH(memory, pieces, (bytes){(const uint8_t *)header, table_end});
    for (size_t i = 0; i < kiln_section_type_count; i++) {
        const kiln_section_type *type = &kiln_section_types[i];
        kiln_any_view view = kiln_section_view(&builder->asset, type);
        if (view.count == 0) continue;
        kiln_section section = {.type = type->type,
                                .version = type->version,
                                .flags = type->flags,
                                .needs_release = {type->needs_release[0], type->needs_release[1]}};
        append_section(memory, header, &pieces, section,
                       (bytes){view.items, view.count * type->record_size});
    }
    EACH(const custom_section, custom, builder->custom_sections) {
        append_section(memory, header, &pieces,
                       (kiln_section){.type = custom->type, .version = custom->version},
                       custom->data);
    }
    header->checksum = kiln_header_checksum(header, (const kiln_section *)(header + 1));
    return pieces;
}

kiln_asset open_pieces(job *work, piece_list pieces) {
    byte_list whole = {0};
    EACH(const bytes, piece, pieces) {
        APPEND(work->memory, whole, piece->data, piece->size);
    }
    kiln_asset asset;
    kiln_error error;
    if (!kiln_blob_read(whole.items, whole.count, &asset, &error))
        job_fail(work, DIAG_INVALID_BLOB, in_file(work->path), "%s", error.message);
    return asset;
}
