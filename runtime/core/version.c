// Reports the version of the library.
#include <kiln/format/types.h>

const char *kiln_version(void) { return KILN_VERSION; }
