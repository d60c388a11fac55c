// assimp passes over a bad line of an OBJ file, or refuses the file without saying where. So the
// lines that make the mesh are checked first.
#include "pipeline/import/assimp/reader.h"

#include "pipeline/base/string.h"
#include "pipeline/import/scanner.h"

#include <float.h>
#include <string.h>

enum { POSITIONS, COORDINATES, NORMALS, LIST_COUNT };

typedef struct checker {
    const import_source *source;
    source_text input;
    double totals[LIST_COUNT], so_far[LIST_COUNT];
} checker;

static const char *skip_blanks(const char *at) {
    for (;;) {
        if (at[0] == '\\' && at[1] == '\n')
            at += 2;
        else if (*at == ' ' || *at == '\t')
            at++;
        else
            return at;
    }
}

static bool ends_line(const char *at) { return !*at || *at == '\n' || *at == '#'; }

static _Noreturn void fail_expecting(const checker *c, const char *at, const char *expected) {
    job_fail(c->source->work, text_place(&c->input, at), "expected %s, but found %s", expected,
             *at == '\n' ? "the end of the line" : describe_text(c->source->scratch, at));
}

static void check_vector(const checker *c, const char *at, int list) {
    for (int i = 0; i < (list == COORDINATES ? 1 : 3); i++) {
        double value;
        at = skip_blanks(at);
        const char *end = text_read_number(at, &value);
        if (!end || (list == POSITIONS && !(fabs(value) <= FLT_MAX)))
            fail_expecting(c, at, "a finite number");
        at = end;
    }
}

static void check_face(const checker *c, const char *at) {
    static const char *const names[LIST_COUNT] = {"vertices", "texture coordinates", "normals"};
    int corners = 0;
    for (at = skip_blanks(at); !ends_line(at) || corners < 3; at = skip_blanks(at), corners++)
        for (int list = 0; list < LIST_COUNT && (list == 0 || *at == '/'); list++) {
            at += list > 0;
            double index;
            const char *end = text_read_number(at, &index);
            if (!end && list == POSITIONS) fail_expecting(c, at, "the index of a vertex");
            if (!end) continue;
            double count = index < 0 ? c->so_far[list] : c->totals[list];
            if (!(fabs(index) >= 1 && fabs(index) <= count))
                job_fail(c->source->work, text_place(&c->input, at),
                         "index %.0f is out of range: there are %.0f %s", index, count,
                         names[list]);
            at = end;
        }
}

static void check_lines(checker *c, bool counting) {
    static const char *const keywords[LIST_COUNT] = {"v", "vt", "vn"};
    for (const char *at = c->input.start; *at; at += strcspn(at, "\n"), at += *at != '\0') {
        at = skip_blanks(at);
        size_t length = strcspn(at, " \t\n");
        for (int list = 0; list < LIST_COUNT; list++) {
            if (!string_part_is(at, length, keywords[list])) continue;
            (counting ? c->totals : c->so_far)[list]++;
            if (counting) check_vector(c, at + length, list);
        }
        if (!counting && string_part_is(at, length, "f")) check_face(c, at + length);
    }
}

bytes assimp_prepare_obj(const import_source *source) {
    checker c = {.source = source, .input = scanner_open(source, 0)};
    check_lines(&c, true);
    check_lines(&c, false);

    // assimp misreads a line that is indented or ends in blanks, or a last one that has no end.
    byte_list clean = {0};
    for (const char *at = c.input.start; *at; at += *at != '\0') {
        at += strspn(at, " \t");
        size_t length = strcspn(at, "\n"), kept = length;
        while (kept > 0 && (at[kept - 1] == ' ' || at[kept - 1] == '\t')) kept--;
        APPEND(source->scratch, clean, at, kept);
        PUSH(source->scratch, clean, '\n');
        at += length;
    }
    return (bytes){clean.items, clean.count};
}
