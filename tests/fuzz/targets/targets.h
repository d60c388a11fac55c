// A target takes any bytes as one kind of file, and uses whatever it can read of them.
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include "pipeline/base/file.h"

// It fails the job if it refuses the input. The input is the job's, and has a NUL after its end.
typedef void fuzz_target(job *work, bytes input);

fuzz_target fuzz_fbx, fuzz_x, fuzz_md5, fuzz_obj, fuzz_mtl, fuzz_dae, fuzz_dds, fuzz_image,
    fuzz_definition, fuzz_blob, fuzz_pack;
fuzz_target fuzz_gltf;

// Exits if there is none of that name.
fuzz_target *fuzz_target_named(const char *name);

// As job_run, but aborts if the job fails with no reason, or with an internal error.
bool run_or_abort_on_bug(job *work, void (*body)(job *work, void *context), void *context);

// Runs a target in that way, and returns whether it accepted the input.
bool fuzz_one(fuzz_target *target, bytes input);

// Whether text might name a file outside the working folder.
bool may_leave_folder(bytes text);

#endif
