// The tables of a TrueType or OpenType file. Every read is checked, and fails the job at its place.
#ifndef PIPELINE_FONT_TABLES_H
#define PIPELINE_FONT_TABLES_H

#include "pipeline/base/file.h"

#include <kiln/format/font.h>

// From some place in a table up to that table's end.
typedef struct font_table {
    job *work;
    const char *path, *name;
    const uint8_t *file;
    size_t start, size; // the size is 0 for a table that the font lacks
} font_table;

_Noreturn void table_fail(font_table from, size_t at, const char *problem);

// A big-endian number of up to four bytes.
uint32_t table_number(font_table from, size_t at, size_t size);
static inline uint32_t table_u16(font_table from, size_t at) { return table_number(from, at, 2); }
static inline int32_t table_s16(font_table from, size_t at) { return (int16_t)table_u16(from, at); }
static inline uint32_t table_u32(font_table from, size_t at) { return table_number(from, at, 4); }

font_table table_from(font_table from, size_t at);
font_table table_part(font_table from, size_t at, size_t size);

// What the 16-bit offset at `at` leads to.
static inline font_table table_follow(font_table from, size_t at) {
    return table_from(from, table_u16(from, at));
}

font_table open_font_file(job *work, const char *path);
font_table find_table(font_table file, const char *name);
font_table need_table(font_table file, const char *name);

typedef struct font_character {
    uint32_t character, glyph;
} font_character;

typedef LIST(font_character) font_character_list;

// All that the font maps, in rising order, after character 0 with the glyph for missing ones.
font_character_list read_characters(font_table file);
const char *read_font_name(font_table file);

// Adds to each of `advances` the kerning between `left` and that one of `rights`, in font units.
void read_kerning(font_table file, uint32_t left, font_character_list rights, int32_t *advances);

// Fail the job unless stb_truetype would stay inside the file, on opening it and on one glyph.
void check_outline_tables(font_table file);
void check_glyph(font_table file, uint32_t glyph);

#endif
