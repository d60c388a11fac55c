// Checks a PLY file against its header, since assimp fills in missing data and drops unknown
// properties without a word. An ASCII file is also copied in the one layout that assimp reads.
#include "pipeline/import/assimp/reader.h"

#include "pipeline/base/string.h"
#include "pipeline/import/ignored.h"
#include "pipeline/import/scanner.h"

#include <string.h>

typedef struct ply_property {
    uint32_t size;       // of a value, in bytes
    uint32_t count_size; // of a list's count, or 0 for a single value
} ply_property;

typedef struct ply_element {
    const char *name;
    uint32_t count;
    LIST(ply_property) properties;
} ply_element;

typedef struct ply_file {
    const import_source *source;
    source_text text; // the header, and the body too if that is ASCII
    const char *at;
    bool is_big_endian;
    LIST(ply_element) elements;
    byte_list copy;
    ignored_features ignored;
} ply_file;

// Returns the next word of the line, or "".
static const char *read_word(ply_file *f) {
    while (*f->at != '\n' && skip_one_space(f->at) != f->at) f->at = skip_one_space(f->at);
    const char *start = f->at;
    while (*f->at && skip_one_space(f->at) == f->at) f->at++;
    char *word = string_copy_part(f->source->scratch, start, (size_t)(f->at - start));
    for (char *c = word; *c; c++) *c = ascii_lower(*c);
    PUSH(f->source->scratch, f->copy, ' ');
    APPEND(f->source->scratch, f->copy, word, strlen(word));
    return word;
}

static _Noreturn void fail_header(const ply_file *f, const char *expected) {
    job_fail(f->source->work, *f->at ? DIAG_SYNTAX_ERROR : DIAG_TRUNCATED_FILE,
             text_location(&f->text, f->at), "expected %s in the header", expected);
}

static bool is_in_list(const ply_file *f, const char *list, const char *word) {
    return strstr(list, string_format(f->source->scratch, " %s ", word));
}

static uint32_t type_size(const ply_file *f, const char *type) {
    if (is_in_list(f, " char uchar int8 uint8 ", type)) return 1;
    if (is_in_list(f, " short ushort int16 uint16 ", type)) return 2;
    if (is_in_list(f, " int uint float int32 uint32 float32 ", type)) return 4;
    if (is_in_list(f, " double float64 ", type)) return 8;
    fail_header(f, "a type");
}

static void read_property(ply_file *f, const char *line) {
    if (f->elements.count == 0) fail_header(f, "`element` before `property`");
    ply_element *element = &LAST(f->elements);
    ply_property property = {0};
    const char *type = read_word(f);
    if (string_equal(type, "list")) {
        property.count_size = type_size(f, read_word(f));
        type = read_word(f);
    }
    property.size = type_size(f, type);
    PUSH(f->source->scratch, element->properties, property);
    const char *name = read_word(f);
    const char *known =
        string_equal(element->name, "vertex")
            ? " x y z nx ny nz red green blue alpha r g b u v s t tx ty texture_u "
              "texture_v "
        : string_equal(element->name, "face") || string_equal(element->name, "tristrips")
            ? " vertex_index vertex_indices texcoord "
            : "";
    if (element->count && !is_in_list(f, known, name))
        ignored_add_in_text(
            &f->ignored, &f->text, line,
            string_format(f->source->scratch, "the %s property `%s`", element->name, name));
}

static void read_element(ply_file *f) {
    const char *name = read_word(f);
    double count;
    const char *end = text_read_number(read_word(f), &count);
    if (!end || *end || !(count >= 0 && count <= UINT32_MAX)) fail_header(f, "a count");
    if (count > (double)f->source->file.size)
        job_fail(f->source->work, DIAG_TRUNCATED_FILE, text_location(&f->text, f->at),
                 "a count of %.0f, which a file of %zu bytes cannot hold", count,
                 f->source->file.size);
    // assimp takes only the first three indices of a strip.
    if (count > 0 && string_equal(name, "tristrips"))
        job_fail(f->source->work, DIAG_UNSUPPORTED_FEATURE, text_location(&f->text, f->at),
                 "the file has triangle strips; export it with plain faces");
    PUSH(f->source->scratch, f->elements, (ply_element){.name = name, .count = (uint32_t)count});
}

static void read_header(ply_file *f) {
    arena *scratch = f->source->scratch;
    f->at = skip_space_and_comments(f->text.start);
    if (!string_equal(read_word(f), "ply")) fail_header(f, "`ply`");
    f->copy.count = 0;
    APPEND(scratch, f->copy, "ply\n", 4);
    for (const char *keyword = ""; !string_equal(keyword, "end_header");) {
        f->at += strcspn(f->at, "\n");
        if (!*f->at) fail_header(f, "`end_header`");
        const char *line = ++f->at;
        uint32_t line_start = f->copy.count;
        keyword = read_word(f);
        if (string_equal(keyword, "format")) {
            f->is_big_endian = string_equal(read_word(f), "binary_big_endian");
            read_word(f);
        } else if (string_equal(keyword, "element")) {
            read_element(f);
        } else if (string_equal(keyword, "property")) {
            read_property(f, line);
        } else if (!string_equal(keyword, "end_header")) {
            // MeshLab names the texture in a comment.
            bool is_texture = string_equal(read_word(f), "texturefile");
            f->copy.count = line_start;
            if (!is_texture) continue;
            APPEND(scratch, f->copy, " comment TextureFile", strlen(" comment TextureFile"));
            APPEND(scratch, f->copy, f->at, strcspn(f->at, "\n"));
        }
        // Each word was copied after a space, which a line may not start with.
        uint8_t *copied = f->copy.items + line_start;
        memmove(copied, copied + 1, f->copy.count - line_start - 1);
        LAST(f->copy) = '\n';
    }
}

static void copy_ascii_item(ply_file *f, const ply_element *element) {
    EACH(const ply_property, property, element->properties) {
        const char *start = skip_space_and_comments(f->at);
        f->at = assimp_copy_number(f->source, &f->text, start, &f->copy);
        double count = 0;
        if (property->count_size) text_read_number(start, &count);
        if (!(count >= 0 && count <= UINT32_MAX && count == floor(count)))
            job_fail(f->source->work, DIAG_INVALID_DATA, text_location(&f->text, start),
                     "expected the length of a list, but found %g; is a count wrong?", count);
        for (uint32_t left = (uint32_t)count; left > 0; left--)
            f->at =
                assimp_copy_number(f->source, &f->text, skip_space_and_comments(f->at), &f->copy);
    }
    PUSH(f->source->scratch, f->copy, '\n');
}

// Returns the offset of the end of an item.
static uint64_t skip_binary_item(const ply_file *f, const ply_element *element, uint64_t at) {
    bytes file = f->source->file;
    EACH(const ply_property, property, element->properties) {
        uint32_t size = property->count_size, count = size == 0;
        for (uint32_t i = 0; i < size && at + size <= file.size; i++)
            count = count << 8 | file.data[at + (f->is_big_endian ? i : size - 1 - i)];
        at += size + (uint64_t)count * property->size;
        if (at > file.size)
            job_fail(f->source->work, DIAG_TRUNCATED_FILE, at_byte(f->source->path, file.size),
                     "reached the end of the file inside a %s", element->name);
    }
    return at;
}

bytes assimp_prepare_ply(const import_source *source) {
    ply_file f = {.source = source, .ignored = ignored_features_make(source->scratch)};
    const char *start = (const char *)source->file.data, *end = strstr(start, "end_header");
    bool is_binary = end && memory_find(start, (size_t)(end - start), "format binary", 13);
    uint64_t at = 0;
    import_source header = *source;
    if (is_binary) {
        end += strlen("end_header");
        at = (uint64_t)(end - start) + (end[0] == '\r' && end[1] == '\n') + (end[0] != '\0');
        header.file = (bytes){(const uint8_t *)string_copy_part(source->scratch, start, (size_t)at),
                              (size_t)at};
    }
    f.text = text_decode(source->work, source->scratch, source->path, header.file,
                         source->options->codepage);
    read_header(&f);
    uint64_t body = at;
    EACH(const ply_element, element, f.elements) {
        for (uint32_t i = 0; element->properties.count && i < element->count; i++) {
            if (is_binary)
                at = skip_binary_item(&f, element, at);
            else
                copy_ascii_item(&f, element);
        }
    }
    const char *rest = skip_space_and_comments(f.at);
    if (!is_binary && *rest)
        job_fail(source->work, DIAG_INVALID_DATA, text_location(&f.text, rest),
                 "there is more data than the header describes; is a count wrong?");
    // assimp would take a first byte of 10 for part of the header's last line break.
    if (is_binary && at > body && start[body] == '\n') PUSH(source->scratch, f.copy, '\n');
    APPEND(source->scratch, f.copy, start + body, (size_t)(at - body));
    ignored_report(source->work, &f.ignored);
    return (bytes){f.copy.items, f.copy.count};
}
