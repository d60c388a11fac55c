// The fuzz target for DDS files.
#include "tests/fuzz/targets/targets.h"

#include "formats/container.h"
#include "pipeline/texture/read/read.h"
#include "pipeline/write/records.h"

#include <string.h>

void fuzz_dds(job *work, bytes input) {
    // Any other signature would lead to another project's decoder.
    if (input.size >= 4) memcpy((uint8_t *)input.data, "DDS ", 4);
    image_file file = {"input.dds", input};
    source_image image = read_image(work, work->memory, file);
    if ((uint64_t)image.surfaces->width * image.surfaces->height > 256) return;
    // Prefiltering even the smallest cubemap takes as long as hundreds of other runs.
    if (image.face_count == 6 && kiln_checksum(input.data, input.size) % 256) return;
    texture_request request = {
        .images = {file}, .image_count = 1, .settings = {.quality = QUALITY_FAST}};
    cooked_texture cooked = texture_cook(work, &request);
    bool is_cubemap = cooked.record.face_count == 6;
    blob out = blob_begin(work, is_cubemap ? KILN_KIND_CUBEMAP : KILN_KIND_TEXTURE);
    (is_cubemap ? write_environment : write_texture)(&out, &cooked);
    blob_finish(&out);
}
