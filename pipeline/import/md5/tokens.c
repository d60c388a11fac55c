// The tokenizer of md5 files.
#include "pipeline/import/md5/md5.h"

#include "pipeline/base/string.h"

#include <float.h>
#include <string.h>

static void advance(md5_reader *reader, const char *end_of_token) {
    reader->token = reader->at;
    reader->at = skip_space_and_comments(end_of_token);
}

source_location md5_location(md5_reader *reader) {
    return text_location_from(&reader->input, reader->token, &reader->mark);
}

static bool is_letter(char c) { return ascii_lower(c) >= 'a' && ascii_lower(c) <= 'z'; }

bool md5_accept(md5_reader *reader, const char *word) {
    size_t length = 0;
    while (is_letter(reader->at[length]) || (length < strlen(word) && reader->at[length])) length++;
    if (!is_letter(*word)) length = *reader->at != '\0';
    if (!string_part_is(reader->at, length, word)) return false;
    advance(reader, reader->at + length);
    return true;
}

void md5_fail_expecting(md5_reader *reader, const char *expected) {
    job_fail(reader->work, *reader->at ? DIAG_SYNTAX_ERROR : DIAG_TRUNCATED_FILE,
             text_location(&reader->input, reader->at), "expected %s%s%s, but found %s", expected,
             reader->block ? " in " : "", reader->block ? reader->block : "",
             describe_text(reader->source->scratch, reader->at));
}

void md5_expect(md5_reader *reader, const char *word) {
    if (!md5_accept(reader, word))
        md5_fail_expecting(reader, string_format(reader->source->scratch, "`%s`", word));
}

double md5_read_number(md5_reader *reader) {
    double value;
    const char *end = text_read_number(reader->at, &value);
    if (!end || *end == '.') md5_fail_expecting(reader, "a number");
    if (!(fabs(value) <= FLT_MAX)) md5_fail_expecting(reader, "a finite number");
    advance(reader, end);
    return value;
}

int64_t md5_read_integer(md5_reader *reader) {
    double value = md5_read_number(reader);
    if (value == floor(value) && fabs(value) < 1e18) return (int64_t)value;
    reader->at = reader->token;
    md5_fail_expecting(reader, "a whole number");
}

const char *md5_read_string(md5_reader *reader) {
    bool quoted = *reader->at == '"';
    const char *start = reader->at + quoted;
    size_t length = strcspn(start, quoted ? "\"\n" : " \t\n(){}");
    if (quoted ? start[length] != '"' : length == 0) md5_fail_expecting(reader, "a name in quotes");
    advance(reader, start + length + quoted);
    return string_copy_part(reader->work->memory, start, length);
}

vec3 md5_read_vector(md5_reader *reader) {
    vec3 v;
    md5_expect(reader, "(");
    v.x = md5_read_number(reader);
    v.y = md5_read_number(reader);
    v.z = md5_read_number(reader);
    md5_expect(reader, ")");
    return v;
}

uint32_t md5_read_count(md5_reader *reader, const char *plural, size_t min_item_size) {
    int64_t count = md5_read_integer(reader);
    size_t size = (size_t)(reader->input.end - reader->input.start);
    if (count < 0 || (uint64_t)count > size / min_item_size)
        job_fail(reader->work, DIAG_INVALID_DATA, md5_location(reader),
                 "a count of %lld %s, which a file of %zu bytes cannot hold", (long long)count,
                 plural, size);
    return (uint32_t)count;
}

void md5_expect_more(md5_reader *reader, const char *plural, uint32_t index, uint32_t count) {
    if (*reader->at == '}')
        job_fail(reader->work, DIAG_INVALID_DATA, text_location(&reader->input, reader->at),
                 "%s ends after %u %s, but there should be %u", reader->block, index, plural,
                 count);
}
