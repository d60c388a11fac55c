// The formats that assimp reads for Kiln, and the checks that each needs beforehand.
#include "pipeline/import/assimp/reader.h"

#include "pipeline/base/little_endian.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/import/scanner.h"

#include <string.h>

// Returns a 32-bit field of a binary header, and fails the job if the file is too short for it.
static uint32_t read_field(const import_source *source, size_t offset) {
    if (offset + 4 > source->file.size)
        job_fail(source->work, DIAG_TRUNCATED_FILE, at_byte(source->path, source->file.size),
                 "reached the end of the file inside its header");
    return read_u32(source->file.data + offset);
}

static void check_size(const import_source *source, uint64_t expected) {
    if (expected > source->file.size)
        job_fail(source->work, DIAG_TRUNCATED_FILE, at_byte(source->path, source->file.size),
                 "reached the end of the file, but its header says that it has %llu bytes",
                 (unsigned long long)expected);
}

static void check_magic(const import_source *source, const char *magic) {
    if (!string_starts_with((const char *)source->file.data, magic))
        job_fail(source->work, DIAG_UNKNOWN_FORMAT, at_byte(source->path, 0),
                 "the file does not start with `%s`", magic);
}

// Warns if the count in a header field is above the number that assimp keeps.
static void warn_if_dropped(const import_source *source, size_t offset, uint32_t kept,
                            const char *plural) {
    uint32_t count = read_field(source, offset);
    if (count > kept)
        job_warn(source->work, DIAG_IGNORED_FEATURE, at_byte(source->path, offset),
                 "the file has %u %s, and %s", count, plural,
                 kept ? "only the first is used" : "they are left out");
}

static bytes prepare_md2(const import_source *source) {
    enum { SKIN_COUNT = 20, FRAME_COUNT = 40, END_OFFSET = 64 };
    check_magic(source, "IDP2");
    check_size(source, read_field(source, END_OFFSET));
    warn_if_dropped(source, SKIN_COUNT, 1, "textures");
    warn_if_dropped(source, FRAME_COUNT, 1, "frames of vertex animation");
    return source->file;
}

static bytes prepare_md3(const import_source *source) {
    enum { FRAME_COUNT = 76, END_OFFSET = 104 };
    check_magic(source, "IDP3");
    check_size(source, read_field(source, END_OFFSET));
    warn_if_dropped(source, FRAME_COUNT, 1, "frames of vertex animation");
    return source->file;
}

static bytes prepare_iqm(const import_source *source) {
    enum { FILE_SIZE = 20, JOINT_COUNT = 68, CLIP_COUNT = 84 };
    check_magic(source, "INTERQUAKEMODEL");
    check_size(source, read_field(source, FILE_SIZE));
    // The text, meshes, vertex arrays and triangles, whose extents assimp trusts.
    static const struct {
        size_t count_field, offset_field, item_size;
    } tables[] = {{28, 32, 1}, {36, 40, 24}, {44, 52, 20}, {56, 60, 12}};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        check_size(source,
                   read_field(source, tables[i].offset_field) +
                       (uint64_t)read_field(source, tables[i].count_field) * tables[i].item_size);
    warn_if_dropped(source, JOINT_COUNT, 0, "joints");
    warn_if_dropped(source, CLIP_COUNT, 0, "clips");
    return source->file;
}

static bytes prepare_3ds(const import_source *source) {
    check_size(source, read_field(source, 2));
    return source->file;
}

// An IFF file: big-endian chunks after a header of 12 bytes.
static bytes prepare_lwo(const import_source *source) {
    check_magic(source, "FORM");
    check_size(source, 8 + (kiln_byte_swap64(read_field(source, 4)) >> 32));
    for (uint64_t at = 12; at + 12 <= source->file.size;) {
        const char *chunk = (const char *)source->file.data + at;
        const char *dropped =
            !memcmp(chunk, "POLS", 4) &&
                    (!memcmp(chunk + 8, "PTCH", 4) || !memcmp(chunk + 8, "SUBD", 4))
                ? "the subdivision of patches"
            : !memcmp(chunk, "VMAP", 4) &&
                    (!memcmp(chunk + 8, "MORF", 4) || !memcmp(chunk + 8, "SPOT", 4))
                ? "a morph map"
            : !memcmp(chunk, "VMAP", 4) && !memcmp(chunk + 8, "WGHT", 4) ? "a weight map"
                                                                         : NULL;
        if (dropped)
            job_warn(source->work, DIAG_IGNORED_FEATURE, in_file(source->path), "%s is left out",
                     dropped);
        uint64_t size = kiln_byte_swap64(read_field(source, (size_t)at + 4)) >> 32;
        at += 8 + size + size % 2;
    }
    return source->file;
}

// Checks an ASCII STL file, and copies its facets in the one spelling that assimp reads.
static bytes rewrite_ascii_stl(const import_source *source) {
    source_text text = scanner_open(source, 0);
    byte_list out = {0};
    uint32_t corner_count = 0;
    bool is_closed = false;
    APPEND(source->scratch, out, "solid mesh\n", strlen("solid mesh\n"));
    for (const char *at = text.start; *(at = skip_space_and_comments(at));) {
        const char *word = at;
        while (*at && skip_one_space(at) == at) at++;
        size_t length = (size_t)(at - word);
        if (string_part_is(word, length, "solid") || string_part_is(word, length, "endsolid")) {
            is_closed = length > strlen("solid");
            // The name is the rest of the line, unless the whole file is one line.
            if (strchr(at, '\n') || is_closed) at += strcspn(at, "\n");
        } else if (string_part_is(word, length, "endloop") && corner_count % 3) {
            job_fail(source->work, DIAG_INVALID_DATA, text_location(&text, word),
                     "this facet does not have three vertices");
        } else if (string_part_is(word, length, "vertex")) {
            const char *prefix =
                corner_count % 3 ? "vertex" : "facet normal 0 0 0\nouter loop\nvertex";
            APPEND(source->scratch, out, prefix, strlen(prefix));
            for (int i = 0; i < 3; i++)
                at = assimp_copy_number(source, &text, skip_space_and_comments(at), &out);
            const char *suffix = ++corner_count % 3 ? "\n" : "\nendloop\nendfacet\n";
            APPEND(source->scratch, out, suffix, strlen(suffix));
        }
    }
    if (!is_closed || corner_count % 3)
        job_fail(source->work, DIAG_TRUNCATED_FILE, text_location(&text, text.end),
                 "reached the end of the file before `endsolid`");
    APPEND(source->scratch, out, "endsolid mesh\n", strlen("endsolid mesh\n"));
    return (bytes){out.items, out.count};
}

static bytes prepare_stl(const import_source *source) {
    enum { COUNT_OFFSET = 80, HEADER_SIZE = 84, FACET_SIZE = 50 };
    bytes file = source->file;
    if (file.size < HEADER_SIZE) return rewrite_ascii_stl(source);
    // A binary file may start with "solid" too, so its size decides. Read as a count, text is huge.
    uint32_t count = read_field(source, COUNT_OFFSET);
    uint64_t size = HEADER_SIZE + (uint64_t)FACET_SIZE * count;
    if (size <= file.size && count > 0 && (size == file.size || file.data[1] != 0))
        return (bytes){file.data, (size_t)size};
    bool is_wide_text =
        memchr(file.data, 0, 4) && (file.data[0] || file.data[1] || file.data[2] || file.data[3]);
    if (!is_wide_text && memchr(file.data, 0, HEADER_SIZE)) check_size(source, size);
    return rewrite_ascii_stl(source);
}

const char *assimp_copy_number(const import_source *source, const source_text *text, const char *at,
                               byte_list *out) {
    double value;
    bool has_comma;
    const char *end = read_number_with_comma(at, &value, &has_comma);
    if (!end || (*end && skip_one_space(end) == end))
        job_fail(source->work, *at ? DIAG_SYNTAX_ERROR : DIAG_TRUNCATED_FILE,
                 text_location(text, at), "expected a number, but found %s",
                 describe_text(source->scratch, at));
    PUSH(source->scratch, *out, ' ');
    if (!isfinite(value))
        APPEND(source->scratch, *out, "nan", 3);
    else
        for (const char *c = at + (*at == '+'); c < end; c++)
            PUSH(source->scratch, *out, (uint8_t)(*c == ',' ? '.' : *c));
    return end;
}

static bytes prepare_smd(const import_source *source) {
    source_text text = scanner_open(source, 0);
    const char *end = text.end;
    while (end > text.start && (uint8_t)end[-1] <= ' ') end--;
    if (end - text.start < 3 || !string_part_is(end - 3, 3, "end"))
        job_fail(source->work, DIAG_TRUNCATED_FILE, text_location(&text, end),
                 "reached the end of the file before `end`");
    if (strstr(text.start, "\nvertexanimation"))
        job_warn(source->work, DIAG_IGNORED_FEATURE, in_file(source->path),
                 "the vertex animation is left out");
    const char *copy = string_format(source->scratch, "%s\n", skip_space_and_comments(text.start));
    return (bytes){(const uint8_t *)copy, strlen(copy)};
}

const assimp_format *assimp_find_format(const char *path) {
    static const assimp_format formats[] = {
        {"ply", "PLY", .prepare = assimp_prepare_ply, .has_no_materials = true},
        {"stl", "STL", .prepare = prepare_stl, .is_flat = true, .has_no_materials = true},

        {"3ds", "3DS", .prepare = prepare_3ds, .ticks_per_second = 30},
        {"lwo", "LWO", .prepare = prepare_lwo},
        {"md2", "MD2", .prepare = prepare_md2},
        {"md3", "MD3", .prepare = prepare_md3},
        {"smd", "SMD", .prepare = prepare_smd, .ticks_per_second = 30, .is_z_up = true},
        {"iqm", "IQM", .prepare = prepare_iqm},
        {"fbx", "FBX", .prepare = NULL},
        {"x", "X", .prepare = NULL},
    };
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (string_equal_ignore_case(path_extension(path), formats[i].extension))
            return &formats[i];
    return NULL;
}

bool assimp_reads_extension(const char *path) { return assimp_find_format(path) != NULL; }
