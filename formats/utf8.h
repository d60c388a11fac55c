#ifndef KILN_UTF8_H
#define KILN_UTF8_H

#include <stdbool.h>
#include <stdint.h>

enum { REPLACEMENT_CHARACTER = 0xfffd };

// Writes up to four bytes, and returns their end.
static inline char *put_utf8(char *text, uint32_t character) {
    int more = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    *text++ = (char)(more ? 0xff80u >> more | character >> 6 * more : character);
    while (more--) *text++ = (char)(0x80 | (character >> 6 * more & 0x3f));
    return text;
}

// Takes one character, or the bytes of a broken one, from text that ends in a NUL.
static inline uint32_t take_utf8(const char **text) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    uint32_t lead = (uint8_t) * (*text)++;
    if (lead < 0x80) return lead;
    if (lead < 0xc2 || lead > 0xf4) return REPLACEMENT_CHARACTER;
    int more = 1 + (lead >= 0xe0) + (lead >= 0xf0);
    uint32_t character = lead & 0x3fu >> more;
    for (int i = 0; i < more; i++) {
        if ((**text & 0xc0) != 0x80) return REPLACEMENT_CHARACTER;
        character = character << 6 | (*(*text)++ & 0x3f);
    }
    return character < least[more] || character > 0x10ffff || character >> 11 == 0xd800 >> 11
               ? REPLACEMENT_CHARACTER
               : character;
}

// Whether a terminal would obey it: a control, or a mark that reorders the text after it.
static inline bool is_obeyed(uint32_t character) {
    return character < ' ' || (character >= 0x7f && character < 0xa0) ||
           (character >= 0x202a && character <= 0x202e) ||
           (character >= 0x2066 && character <= 0x2069);
}

#endif
