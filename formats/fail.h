// Filling in a kiln_error, for Kiln's own libraries.
#ifndef KILN_FAIL_H
#define KILN_FAIL_H

#include "formats/compiler.h"

#include <kiln/format/error.h>

#include <stdbool.h>

// Always returns false, so that a check can end in `return kiln_fail(...)`.
KILN_PRINTF(3, 4) bool kiln_fail(kiln_error *error, kiln_error_code code, const char *format, ...);

#endif
