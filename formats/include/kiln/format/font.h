// Fonts. The first texture is a signed distance field (SDF) atlas. Lengths are in ems, with y down.
#ifndef KILN_FORMAT_FONT_H
#define KILN_FORMAT_FONT_H

#include <kiln/format/types.h>

typedef struct kiln_font {
    kiln_text name;
    float ascent, descent; // above and below the baseline; both positive
    float line_height;     // from one baseline to the next
    float cap_height;
    float spread; // the field is 0.5 on the outline, 1 this far inside and 0 this far outside
    uint32_t reserved[10];
} kiln_font;

// Glyphs are sorted by character. The first has character 0, and is the fallback for missing ones.
typedef struct kiln_glyph {
    uint32_t character;
    float advance;
    kiln_vec2 corner, size;       // of its image, from the pen on the baseline
    uint16_t x, y, width, height; // of its image in the atlas, in texels; empty for a space
    uint32_t first_kerning, kerning_count; // the pairs in which it is on the left
} kiln_glyph;

// A kerning pair. Each glyph's pairs are sorted by `right`.
typedef struct kiln_kerning {
    uint32_t right; // a glyph
    float advance;  // added to that of the glyph on the left
} kiln_kerning;

static_assert(sizeof(kiln_font) == 64, "stored layout");
static_assert(sizeof(kiln_glyph) == 40, "stored layout");
static_assert(sizeof(kiln_kerning) == 8, "stored layout");

#endif
