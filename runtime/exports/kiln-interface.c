// The functions of libkiln-interface under the names that they had in release 0.1.
#include "runtime/exports/forward.h"

// libkiln exports the inline functions of these headers, so they stay static here.
#include <kiln/kiln.h>

// This library exports those of its own headers, for bindings in other languages.
#undef KILN_INLINE
#define KILN_INLINE extern inline
#include <kiln/menu.h>

FORWARD(kiln_menu_fill, kiln_menu_set_variable, bool,
        (kiln_menu * menu, const char *name, const char *text), menu, name, text)
FORWARD(kiln_menu_gave, kiln_menu_event_is_command, bool,
        (kiln_menu_event event, const char *command), event, command)
