// PNG, JPEG, TGA, BMP, PSD and Radiance HDR, through stb_image.
#include "pipeline/texture/read/readers.h"

#include <limits.h>
#include <stb_image.h>
#include <string.h>

typedef struct decoding {
    arena *memory;
    image_buffer result;
    void *decoded; // stb_image's own
} decoding;

static void keep_copy(job *work, void *context) {
    (void)work;
    decoding *task = context;
    image_buffer *image = &task->result;
    image->samples =
        arena_copy(task->memory, task->decoded, (size_t)image->width * image->height, image->depth);
}

// stb_image ignores the bit by which a TGA says that its rows run from right to left.
static void mirror_rows(image_buffer *image) {
    for (size_t y = 0; y < image->height; y++) {
        uint32_t *left = (uint32_t *)image->samples + y * image->width;
        for (uint32_t *right = left + image->width - 1; left < right; left++, right--) {
            uint32_t texel = *left;
            *left = *right;
            *right = texel;
        }
    }
}

static image_depth depth_of(bytes content, image_kind kind) {
    enum { PSD_BITS = 23 };
    if (kind == IMAGE_HDR) return DEPTH_FLOAT;
    if (kind == IMAGE_PSD) return content.data[PSD_BITS] == 16 ? DEPTH_16 : DEPTH_8;
    return stbi_is_16_bit_from_memory(content.data, (int)content.size) ? DEPTH_16 : DEPTH_8;
}

source_image read_with_stb(job *work, arena *memory, image_file file, image_kind kind) {
    validate_image_file(work, file, kind);
    if (file.content.size > INT_MAX)
        job_fail(work, DIAG_LIMIT_EXCEEDED, in_file(file.path),
                 "the image is over 2 GiB; scale it down or split it");

    image_buffer plain;
    if (kind == IMAGE_PNG && read_plain_png(memory, file.content, &plain))
        return single_surface_image(memory, file, plain);

    // Each depth is asked for as the file has it, since stb_image would convert with libm's pow.
    const uint8_t *data = file.content.data;
    int size = (int)file.content.size, width = 0, height = 0, channels = 0;
    decoding task = {.memory = memory, .result.depth = depth_of(file.content, kind)};
    if (task.result.depth == DEPTH_FLOAT)
        task.decoded = stbi_loadf_from_memory(data, size, &width, &height, &channels, 4);
    else if (task.result.depth == DEPTH_16)
        task.decoded = stbi_load_16_from_memory(data, size, &width, &height, &channels, 4);
    else
        task.decoded = stbi_load_from_memory(data, size, &width, &height, &channels, 4);
    if (!task.decoded) {
        const char *cause = stbi_failure_reason();
        if (cause && (strstr(cause, "too large") || strstr(cause, "outofmem")))
            job_fail(work, DIAG_LIMIT_EXCEEDED, in_file(file.path),
                     "the image is too large to decode; scale it down or split it");
        fail_damaged(work, in_file(file.path), kind, cause ? cause : "it cannot be decoded");
    }

    task.result.width = (uint32_t)width;
    task.result.height = (uint32_t)height;
    bool kept = job_run(work, keep_copy, &task);
    stbi_image_free(task.decoded);
    if (!kept) job_abort(work);
    check_image_size(work, file, width, height);
    if (kind == IMAGE_TGA && data[17] & 0x10) mirror_rows(&task.result);
    return single_surface_image(memory, file, task.result);
}
