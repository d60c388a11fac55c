// Percent-encoding, as in the URIs of glTF and COLLADA and in some texture paths.
#ifndef PIPELINE_URI_H
#define PIPELINE_URI_H

#include <stdbool.h>
#include <stddef.h>

// Decodes %XX escapes in place, and returns the new length. "%00" stays as it is written unless
// `decodes_nul` is set.
size_t uri_decode_in_place(char *text, bool decodes_nul);

#endif
