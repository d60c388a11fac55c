// Recognises the format of an image file by its content, and calls the reader of that format.
#include "pipeline/texture/read/reader.h"

#include "formats/texel_formats.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"

// Bytes that identify a format, at an offset in the file.
typedef struct signature {
    const char *text;
    size_t size, offset;
} signature;

#define SIGNATURE(text, offset)                                                                    \
    { text, sizeof(text) - 1, offset }

typedef struct image_format {
    const char *name, *extensions[2];
    format_reader *read;
    signature signatures[4];
} image_format;

// clang-format off
static const image_format FORMATS[] = {
    {"PNG", {"png"}, read_png, {SIGNATURE("\x89PNG", 0)}},
    {"JPEG", {"jpg", "jpeg"}, read_jpeg, {SIGNATURE("\xff\xd8\xff", 0)}},
    {"BMP", {"bmp"}, read_bmp, {SIGNATURE("BM", 0)}},
    {"PSD", {"psd"}, read_psd, {SIGNATURE("8BPS", 0)}},
    {"Radiance HDR", {"hdr"}, read_hdr, {SIGNATURE("#?R", 0)}},
    {"EXR", {"exr"}, read_exr, {SIGNATURE("v/1\x01", 0)}},
    {"DDS", {"dds"}, read_dds, {SIGNATURE("DDS ", 0)}},
    {"TIFF", {"tif", "tiff"}, read_tiff,
     {SIGNATURE("II*\0", 0), SIGNATURE("MM\0*", 0), SIGNATURE("II+\0", 0), SIGNATURE("MM\0+", 0)}},
    {"WebP", {"webp"}, read_webp, {SIGNATURE("WEBPVP8", 8)}},
    {"TGA", {"tga"}, read_tga, {{0}}}, // it has no signature, so it is tried last
};

// Files that people mistake for one of the above.
static const struct {
    const char *name;
    signature signature;
} UNSUPPORTED_FORMATS[] = {
    {"a GIF image", SIGNATURE("GIF8", 0)},
    {"a KTX texture", SIGNATURE("KTX ", 1)},
    {"an AVIF or HEIF image", SIGNATURE("ftyp", 4)},
    {"a GIMP document", SIGNATURE("gimp", 0)},
    {"a web page or an SVG drawing", SIGNATURE("<", 0)},
    {"a ZIP archive", SIGNATURE("PK\x03", 0)},
};
// clang-format on

static bool has_signature(bytes content, signature wanted) {
    return wanted.size && content.size >= wanted.offset + wanted.size &&
           !memcmp(content.data + wanted.offset, wanted.text, wanted.size);
}

static const image_format *find_format_by_content(bytes content) {
    for (const image_format *format = FORMATS; format < FORMATS + COUNT_OF(FORMATS); format++) {
        for (size_t i = 0; i < COUNT_OF(format->signatures); i++)
            if (has_signature(content, format->signatures[i])) return format;
        if (format->read == read_tga && has_tga_header(content)) return format;
    }
    return NULL;
}

static const image_format *find_format_by_extension(const char *path) {
    const char *extension = path_extension(path);
    for (const image_format *format = FORMATS; format < FORMATS + COUNT_OF(FORMATS); format++)
        for (size_t i = 0; i < COUNT_OF(format->extensions) && format->extensions[i]; i++)
            if (string_equal_ignore_case(extension, format->extensions[i])) return format;
    return NULL;
}

bool texture_is_image(image_file file) {
    return find_format_by_extension(file.path) || find_format_by_content(file.content);
}

static _Noreturn void fail_unknown_format(job *work, image_file file) {
    const char *remedy = "save it as PNG, JPEG, TGA, TIFF, WebP, BMP, PSD, HDR, EXR or DDS";
    source_location where = in_file(file.path);
    if (!file.content.size)
        job_fail(work, DIAG_TRUNCATED_FILE, where, "the file is empty; export it again");
    for (size_t i = 0; i < COUNT_OF(UNSUPPORTED_FORMATS); i++)
        if (has_signature(file.content, UNSUPPORTED_FORMATS[i].signature))
            job_fail(work, DIAG_UNKNOWN_FORMAT, where, "this is %s, which Kiln does not read; %s",
                     UNSUPPORTED_FORMATS[i].name, remedy);
    const image_format *named = find_format_by_extension(file.path);
    if (!named)
        job_fail(work, DIAG_UNKNOWN_FORMAT, where, "this is not an image that Kiln reads; %s",
                 remedy);
    job_fail(work, DIAG_UNKNOWN_FORMAT, where,
             "the file is named as a %s image but does not begin like one; %s", named->name,
             remedy);
}

source_image read_image_with_limit(job *work, arena *memory, image_file file, uint32_t max_side) {
    const image_format *format = find_format_by_content(file.content);
    if (!format) fail_unknown_format(work, file);
    image_reader reader = {work,     memory,
                           file,     format->name,
                           max_side, .image = {.path = file.path, .mip_count = 1, .face_count = 1}};
    const char *previous_file = job_set_current_file(file.path);
    format->read(&reader);
    job_set_current_file(previous_file);
    if (reader.image.surfaces->depth == DEPTH_FLOAT) repair_non_finite(work, &reader.image);
    return reader.image;
}

source_image read_image(job *work, arena *memory, image_file file) {
    return read_image_with_limit(work, memory, file, KILN_MAX_TEXTURE_SIDE);
}

void mark_as_srgb(source_image *image) {
    if (image->surfaces->depth == DEPTH_FLOAT || !format_has_flag(image->block_format, TEXEL_SRGB))
        return;
    for (uint32_t i = 0; i < image->mip_count * image->face_count; i++)
        image->surfaces[i].encoding = ENCODING_SRGB;
}
