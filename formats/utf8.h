// UTF-8 encoding and decoding.
#ifndef KILN_UTF8_H
#define KILN_UTF8_H

#include <stdbool.h>
#include <stdint.h>

enum { REPLACEMENT_CHARACTER = 0xfffd };

// Encodes a character as up to four bytes, and returns the address after them.
static inline char *put_utf8(char *text, uint32_t character) {
    int trailing = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    *text++ = (char)(trailing ? 0xff80u >> trailing | character >> 6 * trailing : character);
    while (trailing--) *text++ = (char)(0x80 | (character >> 6 * trailing & 0x3f));
    return text;
}

// Decodes one character of NUL-terminated text, and advances `*text` past it. An invalid sequence
// gives REPLACEMENT_CHARACTER.
static inline uint32_t take_utf8(const char **text) {
    static const uint32_t min_character[] = {0, 0x80, 0x800, 0x10000};
    uint32_t lead = (uint8_t) * (*text)++;
    if (lead < 0x80) return lead;
    if (lead < 0xc2 || lead > 0xf4) return REPLACEMENT_CHARACTER;
    int trailing = 1 + (lead >= 0xe0) + (lead >= 0xf0);
    uint32_t character = lead & 0x3fu >> trailing;
    for (int i = 0; i < trailing; i++) {
        if ((**text & 0xc0) != 0x80) return REPLACEMENT_CHARACTER;
        character = character << 6 | (*(*text)++ & 0x3f);
    }
    return character < min_character[trailing] || character > 0x10ffff ||
                   character >> 11 == 0xd800 >> 11
               ? REPLACEMENT_CHARACTER
               : character;
}

// Returns whether a terminal would interpret a character: a control code or a bidirectional
// override.
static inline bool is_control_character(uint32_t character) {
    return character < ' ' || (character >= 0x7f && character < 0xa0) ||
           (character >= 0x202a && character <= 0x202e) ||
           (character >= 0x2066 && character <= 0x2069);
}

#endif
