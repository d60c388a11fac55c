// Copies the compressed blocks of a DDS file into a texture without encoding them again.
#include "pipeline/texture/cook/pass_through.h"

#include "pipeline/texture/settings.h"

// Copies the mips from the largest one that the size settings allow. Returns false if the image has
// no compressed blocks, or if the settings ask for another format or for a size that it lacks.
bool pass_blocks_through(job *work, const texture_settings *settings, const source_image *image,
                         cooked_texture *cooked) {
    if (!image->blocks ||
        (settings->format ? settings->format - 1 != image->block_format : settings->no_compression))
        return false;
    kiln_texture whole = {.format = image->block_format,
                          .width = image->surfaces->width,
                          .height = image->surfaces->height,
                          .face_count = image->face_count};
    uint32_t required_size = image->face_count == 6 ? settings->face_size : 0;
    uint32_t limit = settings->max_size ? settings->max_size : KILN_MAX_TEXTURE_SIDE;
    for (uint32_t first = 0; first < image->mip_count; first++) {
        kiln_surface top = kiln_texture_surface(&whole, first, 0);
        if (top.width > limit || top.height > limit ||
            (required_size && top.width != required_size))
            continue;

        kiln_texture *record = &cooked->record;
        uint32_t wanted = count_mips(settings, top.width, top.height);
        record->format = whole.format;
        record->flags |= srgb_flag(record->role, record->format);
        record->width = top.width;
        record->height = top.height;
        record->face_count = whole.face_count;
        record->mip_count = wanted < image->mip_count - first ? wanted : image->mip_count - first;
        record->size = kiln_texture_surface(record, record->mip_count, 0).offset;
        cooked->texels = COPY(work->memory, image->blocks + top.offset, record->size);
        return true;
    }
    return false;
}
