// usage: fuzzer --target=NAME [LIBFUZZER_FLAG...] [FOLDER_OR_FILE...]
#include "tests/fuzz/targets/targets.h"

#include "pipeline/base/string.h"

#include <string.h>

int LLVMFuzzerInitialize(const int *count, char ***args);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static fuzz_target *target;

// libFuzzer ignores flags that start with two dashes.
int LLVMFuzzerInitialize(const int *count, char ***args) {
    const char *first = *count > 1 ? (*args)[1] : "", *flag = "--target=";
    target = fuzz_target_named(string_starts_with(first, flag) ? first + strlen(flag) : "");
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_one(target, (bytes){data, size});
    return 0;
}
