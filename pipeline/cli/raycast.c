// `kiln raycast`: casts the segments on standard input at a blob's collision mesh.
#include "pipeline/cli/arguments.h"

#include "pipeline/base/open_blob.h"
#include "pipeline/base/string.h"
#include "pipeline/import/scanner.h"

#include <string.h>

// Parses one line of input. Returns false if it is blank or only a comment.
static bool read_segment(job *work, const char *line, uint32_t number, kiln_segment *segment) {
    float v[6];
    const char *at = skip_space_and_comments(line);
    if (!*at) return false;
    for (int i = 0; i <= 6; i++) {
        double value = 0;
        const char *end = i < 6 ? text_read_number(at, &value) : *at ? NULL : at;
        if (!end || (*end && skip_space_and_comments(end) == end))
            job_fail(work, DIAG_SYNTAX_ERROR,
                     (source_location){
                         .path = "<stdin>", .line = number, .column = (uint32_t)(at - line) + 1},
                     "expected six numbers, x0 y0 z0 x1 y1 z1, but found %s",
                     *at ? describe_text(work->memory, at) : "the end of the line");
        if (i < 6) v[i] = (float)value;
        at = skip_space_and_comments(end);
    }
    *segment = (kiln_segment){{v[0], v[1], v[2]}, {v[3], v[4], v[5]}};
    return true;
}

static void cast_all(job *work, const kiln_asset *asset, void *context) {
    (void)context;
    if (!kiln_can_collide(asset))
        job_fail(work, DIAG_NOT_IN_BLOB, in_file(work->path),
                 "this blob has no collision mesh; it must be a terrain, or a model with faces, "
                 "cooked without --no-collision");
    char line[4096];
    for (uint32_t number = 1; fgets(line, sizeof line, stdin); number++) {
        if (strlen(line) == sizeof line - 1)
            job_fail(work, DIAG_SYNTAX_ERROR,
                     (source_location){.path = "<stdin>", .line = number, .column = 1},
                     "the line is too long to be a segment");
        kiln_segment segment;
        kiln_hit hit;
        if (!read_segment(work, line, number, &segment)) continue;
        if (kiln_raycast(asset, &segment, &hit))
            printf("hit %.9g %.9g %.9g %.9g %.9g %.9g %.9g %u\n", hit.fraction,
                   hit.position.x + 0.0, hit.position.y + 0.0, hit.position.z + 0.0,
                   hit.normal.x + 0.0, hit.normal.y + 0.0, hit.normal.z + 0.0, hit.triangle);
        else
            puts("miss");
    }
}

static void run(job *work, arguments *args) {
    with_blob(work, args->operands.items[0], false, cast_all, NULL);
}

const command RAYCAST_COMMAND = {
    .name = "raycast",
    .operands = "BLOB < SEGMENTS",
    .summary =
        "Cast segments at a model's collision mesh, or at a terrain.\n"
        "Each line of input is `x0 y0 z0 x1 y1 z1`, in model space. Each line of output is\n"
        "`miss`, or `hit FRACTION X Y Z NX NY NZ TRIANGLE`. The normal faces the segment's start.",
    .examples = "  echo 0 10 0  0 -10 0 | kiln raycast dungeon.kiln\n",
    .flags = (const flag[]){{0}},
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
