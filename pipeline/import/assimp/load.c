// assimp reads through these callbacks, so that every file is noted as a dependency and all text
// arrives as UTF-8. They run under C++ frames, which a failing job must not jump across.
#include "pipeline/import/assimp/reader.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/base/text.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/config.h>
#include <stdlib.h>
#include <string.h>

typedef struct open_file {
    struct aiFile handle;
    bytes content;
    size_t at;
} open_file;

typedef struct loader {
    const import_source *source;
    bytes main;
    hash_table places; // in `contents`, by path
    LIST(bytes) contents;
    string_list missing;
    const char *wanted;
    open_file *opened;
    bool failed;
} loader;

static size_t read_items(struct aiFile *handle, char *out, size_t size, size_t count) {
    open_file *file = (open_file *)handle;
    size_t whole = size ? (file->content.size - file->at) / size : 0;
    if (count > whole) count = whole;
    memcpy(out, file->content.data + file->at, size * count);
    file->at += size * count;
    return count;
}

static size_t tell(struct aiFile *handle) { return ((open_file *)handle)->at; }
static size_t size_of(struct aiFile *handle) { return ((open_file *)handle)->content.size; }

static enum aiReturn seek(struct aiFile *handle, size_t offset, enum aiOrigin origin) {
    open_file *file = (open_file *)handle;
    size_t at = offset + (origin == aiOrigin_CUR   ? file->at
                          : origin == aiOrigin_END ? file->content.size
                                                   : 0);
    if (at > file->content.size) return aiReturn_FAILURE;
    file->at = at;
    return aiReturn_SUCCESS;
}

static const char *unescape(arena *memory, const char *uri) {
    char *plain = string_copy(memory, uri), *out = plain;
    for (; *uri; uri++) {
        bool is_escape = *uri == '%' && strspn(uri + 1, "0123456789abcdefABCDEF") >= 2;
        *out++ = (char)(is_escape ? strtol((char[]){uri[1], uri[2], 0}, NULL, 16) : *uri);
        uri += is_escape ? 2 : 0;
    }
    *out = '\0';
    return plain;
}

const char *assimp_find_file(const import_source *source, const char *path) {
    if (!strchr(path, '%') || file_exists(source->work, path)) return path;
    const char *folder = path_folder(source->scratch, source->path);
    size_t kept = string_starts_with(path, folder) ? strlen(folder) : 0;
    return string_format(source->work->memory, "%.*s%s", (int)kept, path,
                         unescape(source->scratch, path + kept));
}

static bytes read_companion(const import_source *source, const char *path) {
    job *work = source->work;
    if (!string_equal_ignore_case(path_extension(path), "mtl"))
        return file_read(work, source->scratch, path);
    bytes content = file_read_or_empty(work, source->scratch, path);
    const char *text = "";
    if (content.size)
        text = text_decode(work, source->scratch, path, content, source->options->codepage).start;
    // An exporter with no materials to write may still leave their library.
    if (!text[strspn(text, " \t\n")])
        job_warn(work, DIAG_UNCLASSIFIED, in_file(path),
                 "the file is empty, so its materials are plain");
    text = string_format(source->scratch, "%s\n# assimp refuses a very short file\n", text);
    return (bytes){(const uint8_t *)text, strlen(text)};
}

static void open_wanted(job *work, void *context) {
    loader *self = context;
    arena *scratch = self->source->scratch;
    uint32_t index = hash_table_add_name(&self->places, self->wanted, self->contents.count);
    if (index == self->contents.count) {
        const char *path = assimp_find_file(self->source, string_copy(work->memory, self->wanted));
        bytes content = {0};
        if (string_equal(path, self->source->path))
            content = self->main;
        else if (file_exists(work, path))
            content = read_companion(self->source, path);
        else
            PUSH(scratch, self->missing, path);
        PUSH(scratch, self->contents, content);
    }
    if (!self->contents.items[index].data) return;
    self->opened = ALLOC(scratch, open_file, 1);
    *self->opened = (open_file){.handle = {.ReadProc = read_items,
                                           .TellProc = tell,
                                           .FileSizeProc = size_of,
                                           .SeekProc = seek},
                                .content = self->contents.items[index]};
}

static struct aiFile *open_path(struct aiFileIO *io, const char *path, const char *mode) {
    loader *self = (loader *)io->UserData;
    self->wanted = path;
    self->opened = NULL;
    if (*mode == 'r' && !self->failed)
        self->failed = !job_run(self->source->work, open_wanted, self);
    return self->opened ? &self->opened->handle : NULL;
}

static void close_handle(struct aiFileIO *io, struct aiFile *handle) { (void)io, (void)handle; }

static void warn_of_missing(job *work, void *context) {
    const loader *self = context;
    for (uint32_t i = 0; i < self->contents.count; i++)
        if (self->contents.items[i].data && i > 0) return;
    EACH(const char *, path, self->missing) {
        if (!string_equal_ignore_case(path_extension(*path), "mtl")) continue;
        job_warn(work, DIAG_FILE_NOT_FOUND, in_file(self->source->path),
                 "the material library %s is missing, so the materials are plain", *path);
        return;
    }
}

const struct aiScene *assimp_load(const import_source *source, bytes content) {
    loader self = {.source = source, .main = content, .places = {.memory = source->scratch}};
    struct aiFileIO io = {open_path, close_handle, (char *)&self};
    struct aiPropertyStore *settings = aiCreatePropertyStore();
    aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_COLLADA_USE_COLLADA_NAMES, 1);
    const struct aiScene *imported = aiImportFileExWithProperties(source->path, 0, &io, settings);
    aiReleasePropertyStore(settings);
    if (self.failed || (imported && !job_run(source->work, warn_of_missing, &self))) {
        aiReleaseImport(imported);
        job_abort(source->work);
    }
    return imported;
}

void assimp_fail(const import_source *source, source_location where) {
    job_fail(source->work, DIAG_UNCLASSIFIED, where, "cannot be read: %s",
             utf8_repair(source->scratch, aiGetErrorString()));
}
