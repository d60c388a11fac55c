// Opens a font with FreeType, and reads its characters and its name.
#include "pipeline/kinds/font/face.h"

#include "formats/utf8.h"
#include "pipeline/base/text.h"

#include FT_MODULE_H
#include FT_SFNT_NAMES_H
#include FT_TRUETYPE_IDS_H
#include <string.h>

static void *allocate_block(FT_Memory memory, long size) {
    return arena_alloc(memory->user, (size_t)size, 1);
}

static void free_block(FT_Memory memory, void *block) { arena_free(memory->user, block); }

static void *resize_block(FT_Memory memory, long old_size, long size, void *block) {
    (void)old_size;
    return arena_resize(memory->user, block, (size_t)size, 1);
}

// Unlike FT_Init_FreeType, this takes no settings from the environment.
static FT_Library create_library(job *work) {
    struct FT_MemoryRec_ allocator = {work->memory, allocate_block, free_block, resize_block};
    FT_Library library;
    if (FT_New_Library(COPY(work->memory, &allocator, 1), &library))
        job_fail(work, DIAG_INTERNAL_ERROR, in_file(work->path), "FreeType cannot start");
    FT_Add_Default_Modules(library);
    return library;
}

static void check_signature(job *work, const char *path, bytes content) {
    const char *tag = content.size >= 12 ? (const char *)content.data : "none";
    if (memcmp(tag, "ttcf", 4) == 0 || memcmp(tag, "wOF", 3) == 0)
        job_fail(work, DIAG_UNSUPPORTED_FEATURE, at_byte(path, 0),
                 "this is a font collection or a web font; save one face as .ttf or .otf");
    if (memcmp(tag, "\0\1\0\0", 4) != 0 && memcmp(tag, "OTTO", 4) != 0 &&
        memcmp(tag, "true", 4) != 0)
        job_fail(work, DIAG_UNKNOWN_FORMAT, at_byte(path, 0),
                 "this is not a TrueType or OpenType font");
}

font_face open_font_face(job *work, const char *path) {
    bytes content = file_read(work, work->memory, path);
    check_signature(work, path, content);
    font_face face = {work, path, .gpos = find_font_table(work, path, content, "GPOS")};
    FT_Error error = FT_New_Memory_Face(create_library(work), content.data, (FT_Long)content.size,
                                        0, &face.freetype);
    if (error)
        job_fail(work, DIAG_INVALID_DATA, in_file(path),
                 "a table that every font needs is missing or damaged (FreeType error 0x%02x)",
                 (unsigned)error);
    if (!FT_IS_SCALABLE(face.freetype))
        job_fail(work, DIAG_UNSUPPORTED_FEATURE, in_file(path),
                 "the font has no TrueType or CFF outlines");
    if (face.freetype->units_per_EM < 16)
        job_fail(work, DIAG_INVALID_DATA, in_file(path),
                 "the font has %d units per em, and the minimum is 16",
                 face.freetype->units_per_EM);
    if (FT_Select_Charmap(face.freetype, FT_ENCODING_UNICODE))
        job_fail(work, DIAG_UNSUPPORTED_FEATURE, in_file(path),
                 "the font has no valid Unicode character map");
    return face;
}

// Returns the printable characters in ascending order, after character 0 for the missing glyph.
font_character_list read_characters(const font_face *face) {
    font_character_list found = {0};
    PUSH(face->work->memory, found, (font_character){0, 0});
    FT_UInt glyph;
    for (FT_ULong code = FT_Get_First_Char(face->freetype, &glyph); glyph && code <= 0x10ffff;
         code = FT_Get_Next_Char(face->freetype, code, &glyph)) {
        bool is_control = code < ' ' || (code >= 0x7f && code < 0xa0);
        if (!is_control) PUSH(face->work->memory, found, (font_character){(uint32_t)code, glyph});
    }
    return found;
}

const char *read_font_name(const font_face *face) {
    arena *memory = face->work->memory;
    for (FT_UInt i = 0; i < FT_Get_Sfnt_Name_Count(face->freetype); i++) {
        FT_SfntName entry;
        if (FT_Get_Sfnt_Name(face->freetype, i, &entry) ||
            entry.platform_id != TT_PLATFORM_MICROSOFT || entry.name_id != TT_NAME_ID_FULL_NAME)
            continue;
        char *name = ALLOC(memory, char, 2 * (size_t)entry.string_len + 1), *end = name;
        for (size_t at = 0; at + 1 < entry.string_len; at += 2) // big-endian UTF-16
            end = put_utf8(end, (uint32_t)entry.string[at] << 8 | entry.string[at + 1]);
        return utf8_repair(memory, name);
    }
    return "";
}
