// How Kiln's libraries report a failure. They never print and never exit.
#ifndef KILN_FORMAT_ERROR_H
#define KILN_FORMAT_ERROR_H

#include <kiln/format/types.h>

typedef enum kiln_error_code {
    KILN_OK,
    KILN_ERROR_IO,        // the file cannot be opened or mapped
    KILN_ERROR_MEMORY,    // an allocation failed
    KILN_ERROR_NOT_BLOB,  // the data is not a Kiln blob or pack
    KILN_ERROR_TOO_NEW,   // the blob needs a later release of Kiln
    KILN_ERROR_DAMAGED,   // the blob is truncated or corrupt
    KILN_ERROR_NOT_FOUND, // nothing has that name
    KILN_ERROR_ARGUMENT,  // the call breaks the function's contract
    KILN_ERROR_DEVICE,    // the window system or the GL driver failed
    KILN_ERROR_MISMATCH,  // shared clips do not fit the model's skeleton or rest pose
} kiln_error_code;

// An error code and message. Functions fill it in only on failure, and accept NULL in its place.
typedef struct kiln_error {
    kiln_error_code code;
    char message[508]; // the cause, printable and without the file's name
} kiln_error;

KILN_BEGIN_DECLS

// Sanitises untrusted text in place for a terminal or a log, and returns `text`. Control characters
// and invalid UTF-8 become "?", and line breaks and tabs become spaces.
char *kiln_make_printable(char *text);

KILN_END_DECLS

#endif
