// Marks outputs, and recognises unmarked ones by their layout.
#include "pipeline/build/own_files.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/os/files.h"

#include <kiln/format/blob.h>
#include <kiln/format/pack.h>

#include <string.h>

static const char ATTRIBUTE[] = "user.kiln.output";

void mark_own_file(const char *path, bytes content) {
    digest hash = content.size ? digest_of(content.data, content.size) : (digest){0};
    os_set_attribute(path, ATTRIBUTE, &hash, sizeof hash);
}

bool has_own_file_mark(const char *path) {
    return os_get_attribute(path, ATTRIBUTE, &(digest){0}, sizeof(digest)) == 0;
}

// If the line at `*text` starts with `prefix`, moves to the next line and returns true.
static bool skip_line(const char **text, const char *prefix) {
    const char *end = string_starts_with(*text, prefix) ? strchr(*text, '\n') : NULL;
    if (end) *text = end + 1;
    return end != NULL;
}

// An exported MTL has the same statements in the same order for each material, and no comment.
static bool is_exported_mtl(const char *text) {
    do {
        if (!(skip_line(&text, "newmtl ") && skip_line(&text, "Kd ") && skip_line(&text, "d ") &&
              skip_line(&text, "Ke ") &&
              (skip_line(&text, "Pm ") ? skip_line(&text, "Pr ")
                                       : skip_line(&text, "Ks ") && skip_line(&text, "Ns "))))
            return false;
        while (skip_line(&text, "map_") || skip_line(&text, "norm ") || skip_line(&text, "refl ") ||
               skip_line(&text, "disp "))
            continue;
        if (!skip_line(&text, "\n")) return false;
    } while (*text);
    return true;
}

// An exported OBJ names the exported MTL beside it, and has few kinds of statement.
static bool is_exported_obj(arena *memory, const char *path, const char *text) {
    const char *name = string_format(memory, "%s.mtl", path_stem(memory, path));
    bytes library;
    if (!skip_line(&text, string_format(memory, "mtllib %s\n", name)) ||
        file_load(memory, path_join(memory, path_folder(memory, path), name), &library) != 0 ||
        !is_exported_mtl((const char *)library.data))
        return false;
    while (skip_line(&text, "v") || skip_line(&text, "f ") || skip_line(&text, "o ") ||
           skip_line(&text, "usemtl "))
        continue;
    return !*text;
}

// A PNG that release 0.1 exported is 8-bit RGBA, with only IHDR, one IDAT and IEND. Its stream has
// the header that stb_image_write produces, and stored blocks or one block of fixed codes.
static bool is_exported_png(bytes file) {
    enum { DEPTH_AT = 24, LENGTH_AT = 33, TYPE_AT = 37, BLOCK_AT = 43, OVERHEAD = 57 };
    const uint8_t *data = file.data;
    if (file.size <= OVERHEAD || memcmp(data, "\x89PNG", 4) != 0) return false;
    size_t length = 0;
    for (int i = 0; i < 4; i++) length = length << 8 | data[LENGTH_AT + i];
    return memcmp(data + DEPTH_AT, "\x08\x06\0\0\0", 5) == 0 && length == file.size - OVERHEAD &&
           memcmp(data + TYPE_AT, "IDAT\x78\x5e", 6) == 0 &&
           (data[BLOCK_AT] <= 1 || (data[BLOCK_AT] & 7) == 3);
}

bool is_own_file(arena *memory, const char *path, bytes content) {
    digest marked;
    if (os_get_attribute(path, ATTRIBUTE, &marked, sizeof marked) == 0 &&
        (marked.low | marked.high))
        return digest_equal(marked, digest_of(content.data, content.size));
    const char *text = (const char *)content.data;
    return string_starts_with(text, KILN_MAGIC) || string_starts_with(text, KILN_PACK_MAGIC) ||
           is_exported_png(content) || is_exported_mtl(text) || is_exported_obj(memory, path, text);
}

bool is_blob_file(const char *path) {
    char start[sizeof KILN_MAGIC] = "";
    size_t size = sizeof start - 1;
    os_file file =
        os_lstat(OS_CWD, path).kind == OS_REGULAR ? os_open(OS_CWD, path, OS_OPEN_READ) : -1;
    if (file >= 0) os_read(file, start, &size);
    os_close(file);
    return string_equal(start, KILN_MAGIC);
}
