// A complete asset kind in one file. A *.scores source is a list of whole numbers, which cooks to a
// blob with one custom section.
#include "pipeline/base/string.h"
#include "pipeline/base/text.h"
#include "pipeline/kinds/asset_kind.h"

#include <kiln/asset.h>

#include <string.h>

enum { SCORES_BLOB = KILN_FIRST_CUSTOM_KIND, SCORES_VERSION = 1 };
#define SCORES_SECTION KILN_FOURCC('S', 'C', 'O', 'R')

typedef struct scores_options {
    uint32_t bonus;
} scores_options;

// clang-format off
static const option_group SCORES_OPTIONS = {
    .size = sizeof(scores_options),
    .options = (const option[]){
        {"bonus", OPTION_INTEGER, offsetof(scores_options, bonus), "N", "add this to each score (0)",
         .max = 1000, .heading = "Scores"},
        {0}}};
// clang-format on

static blob cook_scores(job *work, const cook_request *request) {
    const char *path = request->sources.items[0];
    const scores_options *options =
        settings_resolve(work->memory, request->settings, &SCORES_OPTIONS);
    source_text text =
        text_decode(work, work->memory, path, file_read(work, work->memory, path), NULL);
    index_list scores = {0};
    for (const char *at = text.start; *(at += strspn(at, " \t\r\n"));) {
        double number = 0;
        const char *end = text_read_number(at, &number);
        if (!end || !(number >= 0 && number <= 1e9))
            job_fail(work, DIAG_SYNTAX_ERROR, text_location(&text, at), "expected a score");
        PUSH(work->memory, scores, (uint32_t)number + options->bonus);
        at = end;
    }
    blob out = blob_begin(work, SCORES_BLOB);
    bytes data = {(const uint8_t *)scores.items, scores.count * sizeof *scores.items};
    blob_add_custom_section(&out, (custom_section){SCORES_SECTION, SCORES_VERSION, data});
    return out;
}

static const uint32_t *get_scores(const kiln_asset *asset, size_t *count) {
    size_t size = 0;
    const uint32_t *scores = kiln_find_section(asset, SCORES_SECTION, SCORES_VERSION, &size);
    *count = size / sizeof *scores;
    return scores;
}

static void validate_scores(job *work, const kiln_asset *asset) {
    size_t count;
    if (!get_scores(asset, &count) || count == 0)
        job_fail(work, DIAG_INVALID_BLOB, in_file(work->path), "the blob has no scores");
}

static void report_scores(const kiln_asset *asset, json_t *report) {
    size_t count;
    const uint32_t *scores = get_scores(asset, &count);
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++) json_array_append_new(array, json_integer(scores[i]));
    json_object_set_new(report, "scores", array);
}

static void export_csv(job *work, const kiln_asset *asset, setting_list settings,
                       const char *path) {
    (void)settings;
    size_t count;
    const uint32_t *scores = get_scores(asset, &count);
    if (!scores)
        job_fail(work, DIAG_WRONG_ASSET_KIND, in_file(work->path), "this is not a score table");
    piece_list lines = {0};
    for (size_t i = 0; i < count; i++) {
        const char *line = string_format(work->memory, "%zu,%u\n", i + 1, scores[i]);
        PUSH(work->memory, lines, (bytes){(const uint8_t *)line, strlen(line)});
    }
    file_write(work, path, lines.items, lines.count);
}

// A build skips a *.points file that it cannot cook, where a *.scores file would fail.
static bool recognize_points(const char *path, bytes content) {
    (void)content;
    return string_ends_with_ignore_case(path, ".points");
}

const asset_kind SCORES_KIND = {
    .name = "scores",
    .description = "a score table",
    .blob_kinds = {SCORES_BLOB},
    .suffixes = ".scores",
    .recognize = recognize_points,
    .option_groups = {&SCORES_OPTIONS},
    .cook = cook_scores,
    .validate = validate_scores,
    .report = report_scores,
    .export_formats = {{"csv", "a score table", .write = export_csv}},
};
