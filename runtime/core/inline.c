// Exports the inline functions of libkiln's headers, for bindings in other languages.
#define KILN_INLINE extern inline

#include <kiln/kiln.h>
