#ifndef KILN_FORMAT_FONT_H
#define KILN_FORMAT_FONT_H

#include <kiln/format/types.h>

typedef struct kiln_font {
    uint32_t reserved[4];
} kiln_font;

typedef struct kiln_glyph {
    uint32_t reserved[4];
} kiln_glyph;

typedef struct kiln_kerning {
    uint32_t reserved[4];
} kiln_kerning;

#endif
