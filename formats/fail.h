// Filling in a kiln_error, for Kiln's own libraries.
#ifndef KILN_FAIL_H
#define KILN_FAIL_H

#include <kiln/format/error.h>

#include <stdbool.h>

#if defined(__MINGW32__) && !defined(__clang__)
#define KILN_PRINTF gnu_printf // `printf` would mean Microsoft's, which has no %zu
#else
#define KILN_PRINTF printf
#endif

// Always returns false, so that a check can end in `return kiln_fail(...)`.
__attribute__((format(KILN_PRINTF, 3, 4))) bool kiln_fail(kiln_error *error, kiln_error_code code,
                                                          const char *format, ...);

#endif
