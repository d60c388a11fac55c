// The "cmap" table, which says what glyph stands for each character.
#include "pipeline/kinds/font/tables.h"

typedef struct character_reader {
    font_table map;
    font_character_list found;
    uint32_t glyph_count, next; // ranges must rise, which also bounds the work
} character_reader;

static void add(character_reader *reader, uint32_t character, uint32_t glyph) {
    if (character < reader->next || character > 0x10ffff)
        table_fail(reader->map, 0, "has characters out of order, or beyond Unicode");
    reader->next = character + 1;
    bool is_control = character < ' ' || (character >= 0x7f && character < 0xa0);
    if (glyph && glyph < reader->glyph_count && !is_control)
        PUSH(reader->map.work->memory, reader->found, (font_character){character, glyph});
}

static void read_segments(character_reader *reader) {
    font_table map = reader->map;
    size_t size = table_u16(map, 6); // of each of four arrays
    for (size_t at = 0; at < size; at += 2) {
        uint32_t last = table_u16(map, 14 + at), first = table_u16(map, 16 + size + at);
        uint32_t shift = table_u16(map, 16 + 2 * size + at);
        size_t link = 16 + 3 * size + at, offset = table_u16(map, link);
        for (uint32_t c = first; c <= last && c < 0xffff; c++) {
            uint32_t glyph = offset ? table_u16(map, link + offset + 2 * (c - first)) : c;
            add(reader, c, offset && !glyph ? 0 : (glyph + shift) & 0xffff);
        }
    }
}

static void read_groups(character_reader *reader) {
    for (size_t i = 0; i < table_u32(reader->map, 12); i++) {
        font_table group = table_part(reader->map, 16 + 12 * i, 12);
        for (uint32_t first = table_u32(group, 0), c = first; c <= table_u32(group, 4); c++)
            add(reader, c, table_u32(group, 8) + c - first);
    }
}

font_character_list read_characters(font_table file) {
    font_table maps = need_table(file, "cmap");
    character_reader reader = {.glyph_count = table_u16(need_table(file, "maxp"), 4)};
    uint32_t best = 0;
    for (size_t i = 0; i < table_u16(maps, 2); i++) {
        uint32_t platform = table_u16(maps, 4 + 8 * i), encoding = table_u16(maps, 6 + 8 * i);
        font_table map = table_from(maps, table_u32(maps, 8 + 8 * i));
        uint32_t format = table_u16(map, 0);
        bool is_unicode = platform == 0 || (platform == 3 && (encoding == 1 || encoding == 10));
        if (is_unicode && (format == 4 || format == 12) && format > best)
            best = format, reader.map = map;
    }
    if (!best) table_fail(maps, 0, "has no map from Unicode, in format 4 or 12");
    PUSH(file.work->memory, reader.found, (font_character){0, 0});
    (best == 4 ? read_segments : read_groups)(&reader);
    return reader.found;
}
