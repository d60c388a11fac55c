// The result of one cook: its dependencies, its blobs and its diagnostics.
#ifndef PIPELINE_RESULT_H
#define PIPELINE_RESULT_H

#include "pipeline/build/serialize.h"

// A blob that belongs in the output folder.
typedef struct artifact {
    const char *name; // of the asset; its file has ".kiln" after that
    digest content;
    uint64_t stamp; // of that file, once it is written
    bytes data;     // only its size, except in the worker that made or fetched it
    bool is_cached; // that worker knows that the cache has it
} artifact;

typedef LIST(artifact) artifact_list;

typedef struct build_result {
    bool failed;
    uint64_t run; // the build that cooked it
    dependency_list dependencies;
    artifact_list artifacts; // the asset itself, and then the variants of textures that it needs
    diagnostic_list diagnostics;
} build_result;

typedef LIST(build_result) build_result_list;

void result_write(serializer *out, const build_result *result);

// The strings point into the message. An artifact with an unsafe name makes `in` invalid.
build_result result_read(deserializer *in, arena *memory);

// Reads a result that release 0.1 wrote, and drops its diagnostics, which have no codes.
build_result result_read_version_1(deserializer *in, arena *memory);

bool result_has_code(const build_result *result, diagnostic_code code);

// Whether the result is that of a skipped asset: it has failed, and has no error.
bool result_is_skipped(const build_result *result);

// Marks the result as failed, with an error about `path`. The strings are not copied.
void result_fail(arena *memory, build_result *result, diagnostic_code code, const char *path,
                 const char *message);

#endif
