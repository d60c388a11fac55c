#include "pipeline/write/blob.h"

#include "formats/container.h"
#include "formats/validate.h"

#include <string.h>

blob blob_begin(job *work, kiln_kind kind) {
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
        job_fail(builder->work, DIAG_UNCLASSIFIED, in_file(builder->work->path),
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

piece_list blob_finish(blob *builder) {
    static const uint8_t padding[KILN_SECTION_ALIGNMENT];
    arena *memory = builder->work->memory;
    kiln_header *header =
        arena_alloc(memory, 1, sizeof *header + kiln_section_type_count * sizeof(kiln_section));
    kiln_section *sections = (kiln_section *)(header + 1);
    *header = (kiln_header){
        .format_version = KILN_FORMAT_VERSION, .kind = builder->kind, .needs_release = {0, 1}};
    memcpy(header->magic, KILN_MAGIC, sizeof header->magic);
    for (size_t i = 0; i < kiln_section_type_count; i++)
        header->section_count +=
            kiln_section_view(&builder->asset, &kiln_section_types[i]).count > 0;

    builder->asset.header = header;
    kiln_error error;
    if (!kiln_validate(&builder->asset, &error))
        job_fail(builder->work, DIAG_UNCLASSIFIED, in_file(builder->work->path),
                 "it holds a value that a blob cannot (%s)", strchr(error.message, ':') + 2);

    piece_list pieces = {0};
    header->size = sizeof *header + header->section_count * sizeof *sections;
    PUSH(memory, pieces, (bytes){(const uint8_t *)header, header->size});
    kiln_section *section = sections;
    for (const kiln_section_type *type = kiln_section_types;
         type < kiln_section_types + kiln_section_type_count; type++) {
        kiln_any_view view = kiln_section_view(&builder->asset, type);
        if (view.count == 0) continue;
        size_t gap = -header->size % KILN_SECTION_ALIGNMENT, size = view.count * type->record_size;
        *section++ =
            (kiln_section){.type = type->type,
                           .version = type->version,
                           .flags = type->flags,
                           .needs_release = {type->needs_release[0], type->needs_release[1]},
                           .offset = header->size + gap,
                           .size = size,
                           .checksum = kiln_checksum(view.items, size)};
        PUSH(memory, pieces, (bytes){padding, gap});
        PUSH(memory, pieces, (bytes){view.items, size});
        header->size += gap + size;
    }
    header->checksum = kiln_header_checksum(header, sections);
    return pieces;
}
