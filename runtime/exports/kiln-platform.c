// The functions of libkiln-platform under the names that they had in release 0.1.
#include "runtime/exports/forward.h"

#include <kiln/input.h>

FORWARD(kiln_binding_of, kiln_get_binding, kiln_control,
        (const kiln_input *input, uint32_t action, uint32_t slot), input, action, slot)
