// How Kiln's libraries report a failure. They never print and never exit.
#ifndef KILN_FORMAT_ERROR_H
#define KILN_FORMAT_ERROR_H

#include <kiln/format/types.h>

typedef enum kiln_error_code {
    KILN_OK,
    KILN_ERROR_IO,        // the file cannot be opened or mapped
    KILN_ERROR_MEMORY,    // an allocation failed
    KILN_ERROR_NOT_BLOB,  // the bytes are some other kind of file
    KILN_ERROR_TOO_NEW,   // the blob needs a later release of Kiln
    KILN_ERROR_DAMAGED,   // the blob is cut short or contradicts itself
    KILN_ERROR_NOT_FOUND, // nothing has that name
    KILN_ERROR_ARGUMENT,  // the call breaks the function's contract
    KILN_ERROR_DEVICE,    // the window system or the GL driver refused
} kiln_error_code;

// Filled in only on failure. Every function that takes one accepts NULL.
typedef struct kiln_error {
    kiln_error_code code;
    char message[508]; // the cause, printable and without the file's name
} kiln_error;

KILN_BEGIN_DECLS

// For a name from a file, before it goes to a terminal or a log: turns each control character and
// each broken one into "?", in place, and line breaks and tabs into spaces. Returns `text`.
char *kiln_make_printable(char *text);

KILN_END_DECLS

#endif
