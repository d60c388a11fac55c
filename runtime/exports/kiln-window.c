// The functions of libkiln-window under the names that they had in release 0.1.
#include "runtime/exports/forward.h"

#include <kiln/flags.h>

FORWARD(kiln_refuse_flag, kiln_unknown_flag_error, bool,
        (const char *arg, const char *help, kiln_error *error), arg, help, error)
FORWARD(kiln_take_flags, kiln_parse_flags, bool,
        (int *count, char **args, kiln_flags *flags, kiln_error *error), count, args, flags, error)
