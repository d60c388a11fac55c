// The name that this header had in release 0.1.
#include <kiln/debug_view.h>
