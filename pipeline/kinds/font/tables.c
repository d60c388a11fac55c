#include "pipeline/kinds/font/tables.h"

#include "formats/utf8.h"
#include "pipeline/base/text.h"

#include <string.h>

void table_fail(font_table from, size_t at, const char *problem) {
    job_fail(from.work, DIAG_UNCLASSIFIED,
             at_byte(from.path, from.start + (at < from.size ? at : from.size)),
             "the font's \"%s\" table %s", from.name, problem);
}

font_table table_part(font_table from, size_t at, size_t size) {
    if (at > from.size || size > from.size - at)
        table_fail(from, at, "is cut short, or refers to something outside itself");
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

font_table open_font_file(job *work, const char *path) {
    bytes content = file_read(work, work->memory, path);
    const char *tag = content.size >= 12 ? (const char *)content.data : "none";
    if (memcmp(tag, "ttcf", 4) == 0 || memcmp(tag, "wOF", 3) == 0)
        job_fail(work, DIAG_UNCLASSIFIED, at_byte(path, 0),
                 "this is a font collection or a web font; save one face as .ttf or .otf");
    if (memcmp(tag, "\0\1\0\0", 4) != 0 && memcmp(tag, "OTTO", 4) != 0 &&
        memcmp(tag, "true", 4) != 0)
        job_fail(work, DIAG_UNCLASSIFIED, at_byte(path, 0), "this is no TrueType or OpenType font");
    return (font_table){work, path, "directory", content.data, 0, content.size};
}

font_table find_table(font_table file, const char *name) {
    for (size_t i = 0, count = table_u16(file, 4); i < count; i++) {
        font_table entry = table_part(file, 12 + 16 * i, 16);
        if (memcmp(file.file + entry.start, name, 4) != 0) continue;
        file.name = name;
        return table_part(file, table_u32(entry, 8), table_u32(entry, 12));
    }
    file.name = name, file.size = 0;
    return file;
}

font_table need_table(font_table file, const char *name) {
    font_table found = find_table(file, name);
    if (!found.size || !found.start) table_fail(found, 0, "is missing");
    return found;
}

const char *read_font_name(font_table file) {
    enum { WINDOWS = 3, FULL_NAME = 4 };
    font_table names = find_table(file, "name");
    for (size_t i = 0; names.size && i < table_u16(names, 2); i++) {
        font_table record = table_part(names, 6 + 12 * i, 12);
        if (table_u16(record, 0) != WINDOWS || table_u16(record, 6) != FULL_NAME) continue;
        font_table text =
            table_part(table_follow(names, 4), table_u16(record, 10), table_u16(record, 8));
        char *name = ALLOC(file.work->memory, char, 2 * text.size + 1), *end = name;
        for (size_t at = 0; at + 1 < text.size; at += 2) end = put_utf8(end, table_u16(text, at));
        return utf8_repair(file.work->memory, name);
    }
    return "";
}
