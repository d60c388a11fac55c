// Telling what a file is, and handing it to its reader.
#include "pipeline/texture/read/readers.h"

#include "formats/texel_formats.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"

#include <inttypes.h>
#include <string.h>

static const struct {
    const char *name, *signature, *extensions[2];
} KINDS[IMAGE_UNKNOWN] = {
    [IMAGE_PNG] = {"PNG", "\x89PNG", {"png"}},
    [IMAGE_JPEG] = {"JPEG", "\xff\xd8\xff", {"jpg", "jpeg"}},
    [IMAGE_BMP] = {"BMP", "BM", {"bmp"}},
    [IMAGE_PSD] = {"PSD", "8BPS", {"psd"}},
    [IMAGE_HDR] = {"Radiance HDR", "#?R", {"hdr"}},
    [IMAGE_EXR] = {"EXR", "v/1\x01", {"exr"}},
    [IMAGE_DDS] = {"DDS", "DDS ", {"dds"}},
    [IMAGE_TGA] = {"TGA", NULL, {"tga"}},
};

// Files that people mistake for one of the above.
static const struct {
    const char *name, *signature;
    size_t offset;
} FOREIGN_KINDS[] = {
    {"a GIF image", "GIF8", 0},     {"a WebP image", "WEBP", 8},
    {"a TIFF image", "II*", 0},     {"a TIFF image", "MM", 0},
    {"a KTX texture", "KTX ", 1},   {"an AVIF or HEIF image", "ftyp", 4},
    {"a GIMP document", "gimp", 0}, {"a web page or an SVG drawing", "<", 0},
    {"a ZIP archive", "PK\x03", 0},
};

const char *image_kind_name(image_kind kind) { return KINDS[kind].name; }

static bool holds(bytes content, size_t offset, const char *signature) {
    size_t length = strlen(signature);
    return content.size >= offset + length && !memcmp(content.data + offset, signature, length);
}

static image_kind kind_by_signature(bytes content) {
    for (image_kind kind = 0; kind < IMAGE_UNKNOWN; kind++)
        if (KINDS[kind].signature && holds(content, 0, KINDS[kind].signature)) return kind;
    return has_tga_header(content) ? IMAGE_TGA : IMAGE_UNKNOWN;
}

static image_kind kind_by_extension(const char *path) {
    const char *extension = path_extension(path);
    for (image_kind kind = 0; kind < IMAGE_UNKNOWN; kind++)
        for (size_t i = 0; i < 2 && KINDS[kind].extensions[i]; i++)
            if (string_equal_ignore_case(extension, KINDS[kind].extensions[i])) return kind;
    return IMAGE_UNKNOWN;
}

bool texture_is_image(image_file file) {
    return kind_by_extension(file.path) != IMAGE_UNKNOWN ||
           kind_by_signature(file.content) != IMAGE_UNKNOWN;
}

void check_image_size(job *work, image_file file, int64_t width, int64_t height) {
    if (width < 1 || height < 1)
        job_fail(work, DIAG_INVALID_DATA, in_file(file.path),
                 "the image claims to be %" PRId64 " x %" PRId64 " texels; export it again", width,
                 height);
    if (width > KILN_MAX_TEXTURE_SIDE || height > KILN_MAX_TEXTURE_SIDE)
        job_fail(work, DIAG_LIMIT_EXCEEDED, in_file(file.path),
                 "the image is %" PRId64 " x %" PRId64
                 " texels, and the limit is %d a side; scale it down or split it",
                 width, height, KILN_MAX_TEXTURE_SIDE);
}

void fail_truncated(job *work, image_file file, image_kind kind) {
    job_fail(work, DIAG_TRUNCATED_FILE, at_byte(file.path, file.content.size),
             "the %s file is cut short: it ends before its image does; copy or export it again",
             KINDS[kind].name);
}

void fail_damaged(job *work, source_location where, image_kind kind, const char *cause) {
    job_fail(work, DIAG_INVALID_DATA, where, "the %s file is damaged: %s; copy or export it again",
             KINDS[kind].name, cause);
}

source_image single_surface_image(arena *memory, image_file file, image_buffer only) {
    return (source_image){
        .path = file.path, .surfaces = COPY(memory, &only, 1), .mip_count = 1, .face_count = 1};
}

static _Noreturn void fail_unknown(job *work, image_file file, image_kind named) {
    const char *remedy = "save it as PNG, JPEG, TGA, BMP, PSD, HDR, EXR or DDS";
    source_location where = in_file(file.path);
    if (!file.content.size)
        job_fail(work, DIAG_TRUNCATED_FILE, where, "the file is empty; export it again");
    for (size_t i = 0; i < COUNT_OF(FOREIGN_KINDS); i++)
        if (holds(file.content, FOREIGN_KINDS[i].offset, FOREIGN_KINDS[i].signature))
            job_fail(work, DIAG_UNKNOWN_FORMAT, where, "this is %s, which Kiln does not read; %s",
                     FOREIGN_KINDS[i].name, remedy);
    if (named == IMAGE_UNKNOWN)
        job_fail(work, DIAG_UNKNOWN_FORMAT, where, "this is no image that Kiln reads; %s", remedy);
    job_fail(work, DIAG_UNKNOWN_FORMAT, where,
             "the file is named as a %s image but does not begin like one; %s", KINDS[named].name,
             remedy);
}

source_image read_image(job *work, arena *memory, image_file file) {
    image_kind kind = kind_by_signature(file.content), named = kind_by_extension(file.path);
    if (kind == IMAGE_UNKNOWN) fail_unknown(work, file, named);
    if (named != IMAGE_UNKNOWN && named != kind)
        job_fail(work, DIAG_UNKNOWN_FORMAT, in_file(file.path),
                 "the file is named as %s but holds a %s image; rename it to end in .%s",
                 KINDS[named].name, KINDS[kind].name, KINDS[kind].extensions[0]);

    const char *earlier = job_set_current_file(file.path);
    source_image image = kind == IMAGE_EXR   ? read_exr(work, memory, file)
                         : kind == IMAGE_DDS ? read_dds(work, memory, file)
                                             : read_with_stb(work, memory, file, kind);
    job_set_current_file(earlier);
    if (image.surfaces->depth == DEPTH_FLOAT) repair_non_finite(work, &image);
    return image;
}

void mark_as_color(source_image *image) {
    if (image->surfaces->depth == DEPTH_FLOAT || !format_has_flag(image->block_format, TEXEL_SRGB))
        return;
    for (uint32_t i = 0; i < image->mip_count * image->face_count; i++)
        image->surfaces[i].encoding = ENCODING_SRGB;
}
