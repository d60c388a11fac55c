// Bounds-checked reads from a font table that FreeType does not parse. A read outside the table
// fails the job, with the offset in the file.
#ifndef PIPELINE_FONT_TABLES_H
#define PIPELINE_FONT_TABLES_H

#include "pipeline/base/file.h"

// A range of bytes within a table.
typedef struct font_table {
    job *work;
    const char *path, *name;
    const uint8_t *file;
    size_t start, size; // the size is 0 for a table that the font lacks
} font_table;

// Fails the job if any table lies outside the file, because FreeType would silently skip that one.
font_table find_font_table(job *work, const char *path, bytes content, const char *name);

// A big-endian number of up to four bytes.
uint32_t table_number(font_table from, size_t at, size_t size);
static inline uint32_t table_u16(font_table from, size_t at) { return table_number(from, at, 2); }
static inline int32_t table_s16(font_table from, size_t at) { return (int16_t)table_u16(from, at); }
static inline uint32_t table_u32(font_table from, size_t at) { return table_number(from, at, 4); }

// The bytes from `at` to the end, or `size` bytes from `at`.
font_table table_from(font_table from, size_t at);
font_table table_part(font_table from, size_t at, size_t size);

// The subtable that the 16-bit offset at `at` points to.
static inline font_table table_follow(font_table from, size_t at) {
    return table_from(from, table_u16(from, at));
}

#endif
