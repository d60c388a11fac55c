// What the readers of text formats share: skipping, and describing what was found.
#ifndef PIPELINE_SCANNER_H
#define PIPELINE_SCANNER_H

#include "pipeline/base/text.h"
#include "pipeline/import/import.h"

// Decodes a source as text_decode does. If it was written under a locale with a decimal comma,
// that is mended, with a warning. A comma counts as one where it stands between a digit and
// `decimals` digits, or any number of them for 0, in a file that has no such decimal point.
source_text scanner_open(const import_source *source, int decimals);

// Skips one space of any kind, if there is one. Editors put in no-break spaces and stray
// byte-order marks.
const char *skip_one_space(const char *at);

// Skips space, and comments in the styles //, # and /* */.
const char *skip_space_and_comments(const char *at);

// What stands at a place, for "expected ..., but found ...".
const char *describe_text(arena *memory, const char *at);

#endif
