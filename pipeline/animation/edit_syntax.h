// Parsing the values of the options that edit clips. Each function returns false if the text is
// malformed.
#ifndef PIPELINE_EDIT_SYNTAX_H
#define PIPELINE_EDIT_SYNTAX_H

#include "pipeline/base/arena.h"

#include <stdbool.h>

typedef struct parsed_edit {
    const char *clip;   // the one to edit; NULL if a split names none
    const char *name;   // the name of the resulting clip or event
    double first, last; // the frames of a split; an event's frame is in `first`
} parsed_edit;

bool parse_split(arena *memory, const char *text, parsed_edit *edit);  // NAME=[CLIP:]FIRST-LAST
bool parse_rename(arena *memory, const char *text, parsed_edit *edit); // CLIP=NAME
bool parse_event(arena *memory, const char *text, parsed_edit *edit);  // CLIP:NAME@FRAME

#endif
