// Metadata that several image formats share: the orientation and the colour primaries.
#include "pipeline/texture/read/reader.h"

#include <math.h>

// What each value of the Orientation tag, from 2 to 8, asks a viewer to do.
static const struct {
    const char *action;
    bool transpose, flip_x, flip_y; // the flips are along the axes of the stored image
} ORIENTATIONS[9] = {
    [2] = {"a horizontal flip", false, true, false},
    [3] = {"a rotation by 180 degrees", false, true, true},
    [4] = {"a vertical flip", false, false, true},
    [5] = {"a flip about the main diagonal", true, false, false},
    [6] = {"a clockwise rotation by 90 degrees", true, false, true},
    [7] = {"a flip about the other diagonal", true, true, true},
    [8] = {"an anticlockwise rotation by 90 degrees", true, true, false},
};

static bool changes_image(uint32_t orientation) { return orientation >= 2 && orientation <= 8; }

// EXIF data is a small TIFF file. Returns the Orientation tag of its first directory, or 0.
static uint32_t find_orientation(bytes exif) {
    enum { ORIENTATION_TAG = 274, LONG_TYPE = 4, ENTRY_SIZE = 12 };
    if (exif.size >= 6 && !memcmp(exif.data, "Exif\0", 5))
        exif = (bytes){exif.data + 6, exif.size - 6};
    if (exif.size < 8 || (memcmp(exif.data, "II", 2) != 0 && memcmp(exif.data, "MM", 2) != 0))
        return 0;
    uint32_t (*number)(const uint8_t *, size_t) = exif.data[0] == 'I' ? little_endian : big_endian;
    uint64_t at = number(exif.data + 4, 4);
    uint32_t count = at + 2 <= exif.size ? number(exif.data + at, 2) : 0;
    for (at += 2; count-- > 0 && at + ENTRY_SIZE <= exif.size; at += ENTRY_SIZE) {
        const uint8_t *entry = exif.data + at;
        if (number(entry, 2) == ORIENTATION_TAG)
            return number(entry + 8, number(entry + 2, 2) == LONG_TYPE ? 4 : 2);
    }
    return 0;
}

void check_exif_orientation(const image_reader *reader, bytes exif) {
    uint32_t orientation = find_orientation(exif);
    if (changes_image(orientation))
        job_warn(
            reader->work, DIAG_IMAGE_ORIENTATION, in_file(reader->file.path),
            "the EXIF orientation asks for %s, which was not applied, because UVs refer to the "
            "texels as they are stored; to apply it, save the image again from an editor",
            ORIENTATIONS[orientation].action);
}

void apply_orientation(image_reader *reader, uint32_t orientation) {
    if (!changes_image(orientation)) return;
    job_warn(reader->work, DIAG_IMAGE_ORIENTATION, in_file(reader->file.path),
             "the orientation tag asks for %s, which was applied; some programs ignore that tag",
             ORIENTATIONS[orientation].action);
    image_buffer from = *reader->image.surfaces;
    bool transpose = ORIENTATIONS[orientation].transpose;
    image_buffer *to = create_surface(reader, transpose ? from.height : from.width,
                                      transpose ? from.width : from.height, from.depth);
    uint8_t *texel = to->samples;
    for (size_t y = 0; y < to->height; y++) {
        for (size_t x = 0; x < to->width; x++, texel += from.depth) {
            size_t column = transpose ? y : x, row = transpose ? x : y;
            if (ORIENTATIONS[orientation].flip_x) column = from.width - 1 - column;
            if (ORIENTATIONS[orientation].flip_y) row = from.height - 1 - row;
            memcpy(texel, (uint8_t *)from.samples + (row * from.width + column) * from.depth,
                   from.depth);
        }
    }
    arena_free(reader->memory, from.samples);
}

void check_primaries(image_reader *reader, const float primaries[6]) {
    static const float srgb[6] = {0.64f, 0.33f, 0.3f, 0.6f, 0.15f, 0.06f};
    // The tolerance admits the same primaries adapted to D50, which some programs write.
    for (int i = 0; i < 6; i++)
        if (fabsf(primaries[i] - srgb[i]) > 0.025f)
            reader->image.ignored_color_space = "primaries other than those of sRGB";
}
