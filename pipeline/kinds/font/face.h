// A TrueType or OpenType font, opened with FreeType.
#ifndef PIPELINE_FONT_FACE_H
#define PIPELINE_FONT_FACE_H

#include "pipeline/kinds/font/tables.h"

#include <ft2build.h>
#include FT_FREETYPE_H

// FreeType allocates from the job's memory, so a face needs no closing.
typedef struct font_face {
    job *work;
    const char *path;
    FT_Face freetype;
    font_table gpos;
} font_face;

typedef struct font_character {
    uint32_t character, glyph;
} font_character;

typedef LIST(font_character) font_character_list;

font_face open_font_face(job *work, const char *path);

// Every printable character of the font in ascending order, after character 0, which stands for
// the glyph that is drawn for missing characters.
font_character_list read_characters(const font_face *face);

// The font's full name, or "".
const char *read_font_name(const font_face *face);

// Adds to advances[i] the kerning between the glyph `left` and rights[i], in font units.
void read_kerning(const font_face *face, uint32_t left, font_character_list rights,
                  int32_t *advances);

#endif
