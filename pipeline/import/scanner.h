// Lexing helpers that the readers of text formats share.
#ifndef PIPELINE_SCANNER_H
#define PIPELINE_SCANNER_H

#include "pipeline/base/text.h"
#include "pipeline/import/import.h"

// Decodes a source to UTF-8. If it was written under a locale with a decimal comma, the commas are
// replaced by points, with a warning. A comma is taken as decimal if the file has no decimal point,
// and it is between a digit and exactly `decimals` digits (any number if that is 0).
source_text scanner_open(const import_source *source, int decimals);

// Skips one whitespace character, if there is one. That includes the no-break spaces and byte-order
// marks that editors insert.
const char *skip_one_space(const char *at);

// Skips whitespace, and comments in the styles //, # and /* */.
const char *skip_space_and_comments(const char *at);

// As text_read_number, but a comma between digits is also a decimal mark, and sets `*has_comma`.
// Use it only for formats that separate numbers with whitespace.
const char *read_number_with_comma(const char *at, double *value, bool *has_comma);

// Quotes the token at `at`, for a message of the form "expected ..., but found ...".
const char *describe_text(arena *memory, const char *at);

#endif
