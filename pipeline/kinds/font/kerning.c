// Pair kerning, from the "kern" feature of the GPOS table or else from the older "kern" table.
// FreeType reads only the older table, and a shaper would have to be run on every pair of glyphs.
#include "pipeline/kinds/font/face.h"

#include "formats/compiler.h"

#include <kiln/format/font.h>

#include <string.h>

enum { PAIR_LOOKUP = 2, EXTENSION_LOOKUP = 9, X_ADVANCE = 4, MAX_SUBTABLES = 4096 };

// The last record whose first field, of `key_size` bytes, is at most `key`. Empty if there is none.
static font_table find_record(font_table records, size_t count, size_t size, size_t key_size,
                              uint32_t key) {
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (table_number(records, middle * size, key_size) <= key)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? table_part(records, (low - 1) * size, size) : table_part(records, 0, 0);
}

// The index of a glyph in a Coverage table, or KILN_NONE.
static uint32_t get_coverage_index(font_table coverage, uint32_t glyph) {
    bool has_ranges = table_u16(coverage, 0) == 2;
    font_table records = table_from(coverage, 4);
    font_table found = find_record(records, table_u16(coverage, 2), has_ranges ? 6 : 2, 2, glyph);
    if (!found.size || glyph > table_u16(found, has_ranges ? 2 : 0)) return KILN_NONE;
    return has_ranges ? table_u16(found, 4) + glyph - table_u16(found, 0)
                      : (uint32_t)(found.start - records.start) / 2;
}

// Looks a glyph up in a ClassDef table. A glyph that is not listed has class 0.
static size_t get_glyph_class(font_table classes, uint32_t glyph) {
    if (table_u16(classes, 0) == 1) {
        uint32_t index = glyph - table_u16(classes, 2);
        return index < table_u16(classes, 4) ? table_u16(classes, 6 + 2 * index) : 0;
    }
    font_table range = find_record(table_from(classes, 4), table_u16(classes, 2), 6, 2, glyph);
    return range.size && glyph <= table_u16(range, 2) ? table_u16(range, 4) : 0;
}

// The size of a GPOS ValueRecord, which has two bytes for each bit that is set in its format.
static size_t value_record_size(uint32_t format) {
    return 2 * (size_t)kiln_popcount(format & 0xff);
}

// Adds the kerning of a PairPos subtable, between `left` and each of `rights`, to `advances`.
// Within a lookup only the first subtable that has a pair applies, and `matched` records those
// pairs.
static void apply_subtable(font_table pairs, uint32_t left, font_character_list rights,
                           bool *matched, int32_t *advances) {
    uint32_t index = get_coverage_index(table_follow(pairs, 2), left), format = table_u16(pairs, 4);
    if (index == KILN_NONE) return;
    size_t size = value_record_size(format) + value_record_size(table_u16(pairs, 6));
    bool by_class = table_u16(pairs, 0) == 2;
    font_table row = by_class
                         ? table_from(pairs, 16 + get_glyph_class(table_follow(pairs, 8), left) *
                                                      table_u16(pairs, 14) * size)
                         : table_follow(pairs, 10 + 2 * index);
    for (uint32_t i = 0; i < rights.count; i++) {
        if (matched[i]) continue;
        uint32_t right = rights.items[i].glyph;
        font_table value =
            by_class ? table_from(row, get_glyph_class(table_follow(pairs, 10), right) * size)
                     : find_record(table_from(row, 2), table_u16(row, 0), 2 + size, 2, right);
        if (!by_class && (!value.size || table_u16(value, 0) != right)) continue;
        matched[i] = true;
        if (format & X_ADVANCE)
            advances[i] +=
                table_s16(value, (by_class ? 0 : 2) + value_record_size(format & (X_ADVANCE - 1)));
    }
}

// Applies each lookup of the "kern" feature once. Returns false if the font has none.
static bool apply_gpos(font_table gpos, uint32_t left, font_character_list rights,
                       int32_t *advances) {
    arena *scratch = arena_begin(gpos.work->memory);
    font_table features = table_follow(gpos, 6), lookups = table_follow(gpos, 8);
    bool *applied = ALLOC(scratch, bool, UINT16_MAX + 1),
         *matched = ALLOC(scratch, bool, rights.count);
    uint32_t subtables = 0;
    for (size_t i = 0; i < table_u16(features, 0); i++) {
        if (table_u32(features, 2 + 6 * i) != 0x6b65726e) continue; // "kern"
        font_table feature = table_follow(features, 6 + 6 * i);
        for (size_t j = 0; j < table_u16(feature, 2); j++) {
            uint32_t index = table_u16(feature, 4 + 2 * j);
            if (applied[index]) continue;
            applied[index] = true;
            font_table lookup = table_follow(lookups, 2 + 2 * index);
            memset(matched, 0, rights.count);
            for (size_t k = 0; k < table_u16(lookup, 4); k++) {
                if (++subtables > MAX_SUBTABLES)
                    job_fail(gpos.work, DIAG_LIMIT_EXCEEDED, at_byte(gpos.path, lookup.start),
                             "the font has more than the limit of %d kerning subtables",
                             MAX_SUBTABLES);
                font_table pairs = table_follow(lookup, 6 + 2 * k);
                uint32_t type = table_u16(lookup, 0);
                if (type == EXTENSION_LOOKUP)
                    type = table_u16(pairs, 2), pairs = table_from(pairs, table_u32(pairs, 4));
                if (type == PAIR_LOOKUP) apply_subtable(pairs, left, rights, matched, advances);
            }
        }
    }
    arena_end(scratch);
    return subtables > 0;
}

// Adds to advances[i] the kerning between the glyph `left` and rights[i], in font units.
void read_kerning(const font_face *face, uint32_t left, font_character_list rights,
                  int32_t *advances) {
    if (face->gpos.size && apply_gpos(face->gpos, left, rights, advances)) return;
    for (uint32_t i = 0; FT_HAS_KERNING(face->freetype) && i < rights.count; i++) {
        FT_Vector kerning;
        if (!FT_Get_Kerning(face->freetype, left, rights.items[i].glyph, FT_KERNING_UNSCALED,
                            &kerning))
            advances[i] += (int32_t)kerning.x;
    }
}
