// The system's tables of text encodings and of letter case.
#ifndef PIPELINE_OS_UNICODE_H
#define PIPELINE_OS_UNICODE_H

#include <stddef.h>
#include <stdint.h>

typedef enum os_conversion {
    OS_CONVERTED,
    OS_INVALID_TEXT, // only the text before the first invalid byte was converted
    OS_UNKNOWN_ENCODING,
} os_conversion;

// Converts text to UTF-8 from the encoding with this iconv name, such as "CP932". `output_size`
// is the capacity of `output` on entry, and the number of bytes written on return.
os_conversion os_convert_to_utf8(const char *encoding, const void *input, size_t input_size,
                                 char *output, size_t *output_size);

// Converts Unicode code points to lower case in place, whatever the locale. On a system with no
// Unicode tables it leaves them as they are.
void os_to_lower_case(uint32_t *code_points, size_t count);

#endif
