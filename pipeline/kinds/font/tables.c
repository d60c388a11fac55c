// Finds a table in a font's directory, and reads numbers from it with bounds checks.
#include "pipeline/kinds/font/tables.h"

#include <string.h>

// Returns `size` bytes of a table from the offset `at`. Fails the job if they lie outside it.
font_table table_part(font_table from, size_t at, size_t size) {
    if (at > from.size || size > from.size - at)
        job_fail(from.work, DIAG_INVALID_DATA,
                 at_byte(from.path, from.start + (at < from.size ? at : from.size)),
                 "the font's \"%s\" table is cut short, or has an offset outside itself",
                 from.name);
    from.start += at, from.size = size;
    return from;
}

font_table table_from(font_table from, size_t at) { return table_part(from, at, from.size - at); }

uint32_t table_number(font_table from, size_t at, size_t size) {
    const uint8_t *data = from.file + table_part(from, at, size).start;
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++) value = value << 8 | data[i];
    return value;
}

font_table find_font_table(job *work, const char *path, bytes content, const char *name) {
    font_table file = {work, path, "directory", content.data, 0, content.size};
    font_table found = table_part(file, 0, 0);
    for (size_t i = 0, count = table_u16(file, 4); i < count; i++) {
        font_table entry = table_part(file, 12 + 16 * i, 16);
        const char *tag = (const char *)content.data + entry.start;
        uint64_t start = table_u32(entry, 8), size = table_u32(entry, 12);
        if (start + size > content.size)
            job_fail(work, DIAG_TRUNCATED_FILE, at_byte(path, content.size),
                     "the font is cut short: it ends before its \"%.4s\" table does", tag);
        if (memcmp(tag, name, 4) == 0) found = table_part(file, start, size);
    }
    found.name = name;
    return found;
}
