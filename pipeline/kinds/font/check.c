// stb_truetype follows a font's offsets without looking, so each that it will follow is tried here.
#include "pipeline/kinds/font/tables.h"

enum { MAX_COMPONENTS = 256 };

// Of a CFF INDEX: the item with that number, or for its count, all that follows it.
static font_table index_item(font_table index, size_t number) {
    size_t count = table_u16(index, 0);
    if (count == 0) return table_from(index, 2);
    size_t width = table_number(index, 2, 1);
    if (width < 1 || width > 4) table_fail(index, 2, "has an index with a bad size of offset");
    font_table data = table_from(index, 2 + (count + 1) * width);
    size_t start = table_number(index, 3 + number * width, width);
    if (number == count) return table_from(data, start);
    return table_part(data, start, table_number(index, 3 + (number + 1) * width, width) - start);
}

static font_table after_index(font_table index) { return index_item(index, table_u16(index, 0)); }

// The first two operands of an operator in a CFF DICT, or zeros.
static void dictionary_find(font_table dictionary, uint32_t wanted, uint32_t operands[2]) {
    for (size_t at = 0, count = 0; at < dictionary.size;) {
        uint32_t lead = table_number(dictionary, at++, 1), value = lead - 139;
        if (lead < 28) {
            if (lead == 12) lead = 0x100 | table_number(dictionary, at++, 1);
            if (lead == wanted && count) return;
            operands[0] = operands[1] = 0, count = 0;
            continue;
        }
        size_t size = lead == 28 ? 2 : lead == 29 ? 4 : lead >= 247;
        uint32_t rest = table_number(dictionary, at, size);
        at += size;
        while (lead == 30 && (table_number(dictionary, at++, 1) & 15) != 15) continue;
        if (size)
            value = size > 1 ? rest : lead < 251 ? (lead - 247) * 256 + rest + 108 : UINT32_MAX;
        if (count < 2) operands[count++] = value;
    }
    operands[0] = operands[1] = 0;
}

static void check_compact_font(font_table whole) {
    enum { CHAR_STRINGS = 17, PRIVATE = 18, SUBROUTINES = 19, FONTS = 0x124, SELECTOR = 0x125 };
    font_table tops = after_index(table_from(whole, table_number(whole, 2, 1)));
    font_table top = index_item(tops, 0);
    after_index(after_index(after_index(tops)));
    const uint32_t offsets[] = {CHAR_STRINGS, FONTS, SELECTOR};
    for (size_t i = 0; i < COUNT_OF(offsets); i++) {
        uint32_t at[2] = {0};
        dictionary_find(top, offsets[i], at);
        font_table part = table_from(whole, at[0]);
        if (at[0] && offsets[i] != SELECTOR) after_index(part);
    }
    uint32_t own[2] = {0}, subroutines[2] = {0};
    dictionary_find(top, PRIVATE, own);
    dictionary_find(table_part(whole, own[1], own[0]), SUBROUTINES, subroutines);
    if (subroutines[0]) after_index(table_from(whole, (size_t)own[1] + subroutines[0]));
}

void check_outline_tables(font_table file) {
    table_part(file, 12, 16 * (size_t)table_u16(file, 4));
    font_table head = need_table(file, "head"), maps = need_table(file, "cmap");
    if (table_u16(head, 18) < 16 || table_u16(head, 50) > 1)
        table_fail(head, 18, "has a bad size of em, or of offset");
    for (size_t i = 0; i < table_u16(maps, 2); i++) table_from(maps, table_u32(maps, 8 + 8 * i));
    const char *const optional[] = {"kern", "GPOS", "loca"};
    for (size_t i = 0; i < COUNT_OF(optional); i++) find_table(file, optional[i]);
    table_part(need_table(file, "maxp"), 0, 6);
    font_table metrics = need_table(file, "hhea");
    if (!table_u16(metrics, 34)) table_fail(metrics, 34, "gives no glyph a width");
    need_table(file, "hmtx");
    if (find_table(file, "glyf").start)
        need_table(file, "loca");
    else if (find_table(file, "CFF ").size)
        check_compact_font(need_table(file, "CFF "));
    else
        job_fail(file.work, DIAG_UNCLASSIFIED, in_file(file.path),
                 "the font has no TrueType or CFF outlines");
}

static void check_points(font_table glyph, size_t contours) {
    size_t points = 0;
    for (size_t i = 0; i < contours; i++) {
        size_t end = table_u16(glyph, 10 + 2 * i) + 1u;
        if (end <= points) table_fail(glyph, 10 + 2 * i, "has contours out of order");
        points = end;
    }
    size_t at = 12 + 2 * contours + table_u16(glyph, 10 + 2 * contours), coordinates = 0;
    for (size_t point = 0, run; point < points; point += run) {
        uint32_t flags = table_number(glyph, at++, 1);
        run = 1 + (flags & 8 ? table_number(glyph, at++, 1) : 0);
        if (run > points - point) run = points - point;
        for (int axis = 0; axis < 2; axis++)
            coordinates += run * (flags >> axis & 2 ? 1 : flags >> axis & 16 ? 0 : 2);
    }
    table_part(glyph, at, coordinates);
}

static void check_outline(font_table file, size_t index, uint32_t *components) {
    font_table places = need_table(file, "loca"), outlines = find_table(file, "glyf");
    size_t width = table_u16(need_table(file, "head"), 50) ? 4 : 2, scale = 4 / width;
    size_t start = scale * table_number(places, index * width, width);
    size_t end = scale * table_number(places, (index + 1) * width, width);
    font_table glyph = table_part(outlines, start, end - start);
    int32_t contours = glyph.size ? table_s16(glyph, 0) : 0;
    if (contours > 0) check_points(glyph, (size_t)contours);
    for (size_t at = 10, more = contours < 0; more;) {
        uint32_t flags = table_u16(glyph, at);
        if (++*components > MAX_COMPONENTS)
            table_fail(glyph, at, "has a glyph that is made of itself, or of too many parts");
        if (!(flags & 2))
            table_fail(glyph, at, "joins parts by their points, which Kiln cannot do");
        check_outline(file, table_u16(glyph, at + 2), components);
        at += (flags & 1 ? 8u : 6u) + (flags & 8 ? 2u : flags & 0x40 ? 4u : flags & 0x80 ? 8u : 0u);
        table_part(glyph, 0, at);
        more = flags & 0x20;
    }
}

void check_glyph(font_table file, uint32_t glyph) {
    uint32_t components = 0;
    if (find_table(file, "glyf").start) check_outline(file, glyph, &components);
}
