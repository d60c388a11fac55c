// Text encodings through iconv, and letter case through the C library.
#include "pipeline/os/unicode.h"

#include <iconv.h>
#include <locale.h>
#include <wctype.h>

os_conversion os_convert_to_utf8(const char *encoding, const void *input, size_t input_size,
                                 char *output, size_t *output_size) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) return OS_UNKNOWN_ENCODING;
    char *next = (char *)input;
    size_t unused = *output_size;
    size_t status = iconv(converter, &next, &input_size, &output, &unused);
    iconv_close(converter);
    *output_size -= unused;
    return status == (size_t)-1 ? OS_INVALID_TEXT : OS_CONVERTED;
}

void os_to_lower_case(uint32_t *code_points, size_t count) {
    locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (!unicode) return;
    for (size_t i = 0; i < count; i++) code_points[i] = towlower_l(code_points[i], unicode);
    freelocale(unicode);
}
