// Fuzzes the readers of every image format, and the conversion of colour profiles.
#include "tests/fuzz/targets/targets.h"

#include "pipeline/texture/cook/color_profile.h"

// A few valid bytes can hold a huge image, which would only be slow.
enum { MAX_SIDE = 256 };

void fuzz_image(job *work, bytes input) {
    source_image image =
        read_image_with_limit(work, work->memory, (image_file){"input", input}, MAX_SIDE);
    convert_to_srgb(work, &image);
}
