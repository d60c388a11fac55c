// assimp reads through these callbacks, so that every file is recorded as a dependency. They run
// under C++ frames, which a failing job must not jump across.
#include "pipeline/import/assimp/reader.h"

#include "pipeline/base/string.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <string.h>

typedef struct open_file {
    struct aiFile handle;
    bytes content;
    size_t at;
} open_file;

typedef struct loader {
    const import_source *source;
    bytes main;
    hash_table indices; // into `contents`, by path
    LIST(bytes) contents;

    const char *requested;
    open_file *opened;
    bool failed;
} loader;

static size_t read_items(struct aiFile *handle, char *out, size_t size, size_t count) {
    open_file *file = (open_file *)handle;
    size_t available = size ? (file->content.size - file->at) / size : 0;
    if (count > available) count = available;
    memcpy(out, file->content.data + file->at, size * count);
    file->at += size * count;
    return count;
}

static size_t tell(struct aiFile *handle) { return ((open_file *)handle)->at; }
static size_t get_size(struct aiFile *handle) { return ((open_file *)handle)->content.size; }

static enum aiReturn seek(struct aiFile *handle, size_t offset, enum aiOrigin origin) {
    open_file *file = (open_file *)handle;
    size_t at = offset + (origin == aiOrigin_CUR   ? file->at
                          : origin == aiOrigin_END ? file->content.size
                                                   : 0);
    if (at > file->content.size) return aiReturn_FAILURE;
    file->at = at;
    return aiReturn_SUCCESS;
}

static void open_requested(job *work, void *context) {
    loader *self = context;
    arena *scratch = self->source->scratch;
    uint32_t index = hash_table_add_name(&self->indices, self->requested, self->contents.count);
    if (index == self->contents.count) {
        const char *path = string_copy(work->memory, self->requested);
        bytes content = {0};
        if (string_equal(path, self->source->path))
            content = self->main;
        else if (file_exists(work, path))
            content = file_read_or_empty(work, scratch, path);
        PUSH(scratch, self->contents, content);
    }
    if (!self->contents.items[index].data) return;
    self->opened = ALLOC(scratch, open_file, 1);
    *self->opened = (open_file){.handle = {.ReadProc = read_items,
                                           .TellProc = tell,
                                           .FileSizeProc = get_size,
                                           .SeekProc = seek},
                                .content = self->contents.items[index]};
}

static struct aiFile *open_path(struct aiFileIO *io, const char *path, const char *mode) {
    loader *self = (loader *)io->UserData;
    self->requested = path;
    self->opened = NULL;
    if (*mode == 'r' && !self->failed)
        self->failed = !job_run(self->source->work, open_requested, self);
    return self->opened ? &self->opened->handle : NULL;
}

static void close_handle(struct aiFileIO *io, struct aiFile *handle) { (void)io, (void)handle; }

const struct aiScene *assimp_load(const import_source *source, bytes content) {
    loader self = {.source = source, .main = content, .indices = {.memory = source->scratch}};
    struct aiFileIO io = {open_path, close_handle, (char *)&self};
    struct aiPropertyStore *settings = aiCreatePropertyStore();
    aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    // Each file is an asset of its own, so assimp must not merge others into it.
    aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_MD3_HANDLE_MULTIPART, 0);
    aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_SMD_LOAD_ANIMATION_LIST, 0);
    // LightWave projects textures that have no UVs.
    const struct aiScene *imported =
        aiImportFileExWithProperties(source->path, aiProcess_GenUVCoords, &io, settings);
    aiReleasePropertyStore(settings);
    if (self.failed) {
        aiReleaseImport(imported);
        job_abort(source->work);
    }
    return imported;
}
