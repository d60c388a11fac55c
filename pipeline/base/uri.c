#include "pipeline/base/uri.h"

#include <stdlib.h>
#include <string.h>

size_t uri_decode_in_place(char *text, bool decodes_nul) {
    size_t length = 0;
    for (const char *in = text; *in; in++) {
        char digits[3] = {0};
        if (*in == '%' && in[1]) memcpy(digits, in + 1, 2);
        bool is_escape = *digits && strspn(digits, "0123456789abcdefABCDEF") == 2 &&
                         (decodes_nul || strcmp(digits, "00") != 0);
        text[length++] = (char)(is_escape ? strtol(digits, NULL, 16) : *in);
        in += is_escape ? 2 : 0;
    }
    text[length] = '\0';
    return length;
}
