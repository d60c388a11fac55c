#include "pipeline/cook/images.h"

#include "pipeline/base/string.h"

#include <string.h>

image_file load_image_file(job *work, const char *path) {
    return (image_file){path, file_read(work, work->memory, path)};
}

static packed_channel load_channel(job *work, const char *written) {
    const char *colon = strrchr(written, ':');
    uint32_t channel = colon ? parse_choice(colon + 1, "r|g|b|a") : KILN_NONE;
    if (channel == KILN_NONE)
        return (packed_channel){load_image_file(work, written), KILN_CHANNEL_RGB};
    return (packed_channel){
        load_image_file(work, string_copy_part(work->memory, written, (size_t)(colon - written))),
        channel};
}

texture_request make_texture_request(job *work, const image_options *options) {
    texture_request request = {.settings = options->settings};
    if (options->height) request.height = load_image_file(work, options->height);
    for (int i = 0; i < 4; i++)
        if (options->packed[i]) request.packed[i] = load_channel(work, options->packed[i]);
    return request;
}
