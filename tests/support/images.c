// Builds image files in memory for the texture tests, and compares the textures that they cook to.
#include "tests/support/images.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/texture/decode.h"

#include <libdeflate.h>
#include <math.h>
#include <stb_image_write.h>
#include <stdlib.h>
#include <string.h>

image_buffer paint(job *work, uint32_t width, uint32_t height,
                   float4 (*painter)(float u, float v)) {
    image_buffer image = image_create(work->memory, width, height, DEPTH_FLOAT);
    EACH_TEXEL(x, y, image) {
        image_row(&image, y)[x] =
            painter(((float)x + 0.5f) / (float)width, ((float)y + 0.5f) / (float)height);
    }
    return image;
}

image_buffer flat_color(job *work, uint32_t width, uint32_t height, float4 color) {
    image_buffer image = image_create(work->memory, width, height, DEPTH_FLOAT);
    EACH_TEXEL(x, y, image) { image_row(&image, y)[x] = color; }
    return image;
}

image_buffer noise_image(job *work, uint32_t width, uint32_t height, uint64_t seed) {
    rng source = {seed};
    image_buffer image = flat_color(work, width, height, splat(1));
    EACH_TEXEL(x, y, image) {
        for (int c = 0; c < 3; c++)
            image_row(&image, y)[x][c] = (float)random_below(&source, 256) / 255;
    }
    return image;
}

typedef struct output {
    arena *memory;
    byte_list data;
} output;

static void put_bytes(output *file, const void *data, size_t size) {
    APPEND(file->memory, file->data, data, size);
}

static void put_big_endian(output *file, uint32_t value, int size) {
    while (size--) PUSH(file->memory, file->data, (uint8_t)(value >> 8 * size));
}

static image_file to_image_file(const char *name, output file) {
    return (image_file){name,
                        {COPY(file.memory, file.data.items, file.data.count), file.data.count}};
}

static void put_chunk(output *file, const char *type, const void *data, size_t size) {
    put_big_endian(file, (uint32_t)size, 4);
    put_bytes(file, type, 4);
    put_bytes(file, data, size);
    put_big_endian(
        file, libdeflate_crc32(0, file->data.items + file->data.count - size - 4, size + 4), 4);
}

// Returns the prediction of a PNG row filter, from 0 (none) to 4 (Paeth).
static int png_prediction(int filter, int left, int up, int corner) {
    int guess = left + up - corner, nearest = left;
    if (abs(guess - up) < abs(guess - nearest)) nearest = up;
    if (abs(guess - corner) < abs(guess - nearest)) nearest = corner;
    return (int[]){0, left, up, (left + up) / 2, nearest}[filter];
}

// Returns the image as PNG scanlines before compression, each with its filter byte.
static output filtered_rows(job *work, image_buffer image, png_style style) {
    int channels = style.channels ? style.channels : 1;
    output plain = {.memory = work->memory}, rows = plain;
    EACH_TEXEL(x, y, image) {
        for (int c = 0; c < channels; c++) {
            float value = texel_at(image, x, y)[channels == 2 ? 3 * c : c];
            put_big_endian(&plain, (uint32_t)lround(value * (double)((1 << style.bits) - 1)),
                           style.bits / 8);
        }
    }
    ptrdiff_t step = channels * style.bits / 8, pitch = step * image.width;
    for (ptrdiff_t i = 0; pitch && i < plain.data.count; i++) {
        const uint8_t *at = &plain.data.items[i];
        bool left = i % pitch >= step, up = i >= pitch;
        if (i % pitch == 0) put_big_endian(&rows, style.filter, 1);
        int guess = png_prediction(style.filter, left ? at[-step] : 0, up ? at[-pitch] : 0,
                                   left && up ? at[-pitch - step] : 0);
        put_big_endian(&rows, (uint32_t)(*at - guess), 1);
    }
    return rows;
}

image_file save_png(job *work, const char *name, image_buffer image, png_style style) {
    output file = {.memory = work->memory}, header = file, palette = file;
    put_bytes(&file, "\x89PNG\r\n\x1a\n", 8);
    put_big_endian(&header, image.width, 4);
    put_big_endian(&header, image.height, 4);
    put_bytes(&header, (uint8_t[5]){style.bits, (uint8_t[]){3, 0, 4, 2, 6}[style.channels]}, 5);
    put_chunk(&file, "IHDR", header.data.items, header.data.count);
    for (uint32_t i = 0; i < 256; i++) put_big_endian(&palette, i << 16 | (255 - i) << 8, 3);
    if (!style.channels) put_chunk(&file, "PLTE", palette.data.items, palette.data.count);

    output rows = filtered_rows(work, image, style);
    size_t size = libdeflate_zlib_compress_bound(NULL, rows.data.count);
    uint8_t *packed = ALLOC(work->memory, uint8_t, size);
    struct libdeflate_compressor *packer = libdeflate_alloc_compressor(1);
    size = libdeflate_zlib_compress(packer, rows.data.items, rows.data.count, packed, size);
    libdeflate_free_compressor(packer);
    put_chunk(&file, "IDAT", packed, size / 2);
    put_chunk(&file, "IDAT", packed + size / 2, size - size / 2);
    put_chunk(&file, "IEND", "", 0);
    return to_image_file(name, file);
}

static void put_attribute(output *file, const char *name, const char *type, const void *value,
                          uint32_t size) {
    put_bytes(file, name, strlen(name) + 1);
    put_bytes(file, type, strlen(type) + 1);
    put_bytes(file, &size, sizeof size);
    put_bytes(file, value, size);
}

static void put_exr_header(output *file, image_buffer image, exr_style style) {
    output channels = {.memory = file->memory};
    for (char *rest = string_copy(file->memory, style.channels); rest;) {
        const char *entry = string_split(&rest, ' ');
        put_bytes(&channels, entry, strlen(entry) - 2);
        put_bytes(&channels, "", 1);
        put_bytes(&channels, (int32_t[]){2, 0, 1, 1}, 16);
    }
    put_bytes(&channels, "", 1);
    int32_t window[] = {style.origin, style.origin, style.origin + (int32_t)image.width - 1,
                        style.origin + (int32_t)image.height - 1};
    put_bytes(file, (uint32_t[]){20000630, style.tile ? 0x202 : 2}, 8);
    put_attribute(file, "channels", "chlist", channels.data.items, channels.data.count);
    put_attribute(file, "compression", "compression", "", 1);
    put_attribute(file, "dataWindow", "box2i", window, sizeof window);
    put_attribute(file, "displayWindow", "box2i", window, sizeof window);
    put_attribute(file, "lineOrder", "lineOrder", &style.bottom_up, 1);
    put_attribute(file, "pixelAspectRatio", "float", &(float){1}, 4);
    put_attribute(file, "screenWindowCenter", "v2f", (float[2]){0}, 8);
    put_attribute(file, "screenWindowWidth", "float", &(float){1}, 4);
    if (style.envmap) put_attribute(file, "envmap", "envmap", &(int){style.envmap - 1}, 1);
    if (style.tile)
        put_attribute(file, "tiles", "tiledesc", (uint32_t[3]){style.tile, style.tile}, 9);
    put_bytes(file, "", 1);
}

image_file save_exr(job *work, const char *name, image_buffer image, exr_style style) {
    static const char order[] = "RGBA";
    output file = {.memory = work->memory};
    if (!style.channels) style.channels = "A=A B=B G=G R=R";
    put_exr_header(&file, image, style);
    uint32_t wide = style.tile ? style.tile : image.width, high = style.tile ? style.tile : 1;
    uint32_t across = (image.width + wide - 1) / wide,
             chunks = across * ((image.height + high - 1) / high);
    size_t table = APPEND(file.memory, file.data, NULL, chunks * sizeof(uint64_t));
    for (uint32_t n = 0; n < chunks; n++) {
        uint32_t i = style.bottom_up ? chunks - 1 - n : n, left = i % across * wide,
                 top = i / across * high;
        image_buffer part = image_crop(work->memory, &image, left, top,
                                       image.width - left < wide ? image.width - left : wide,
                                       image.height - top < high ? image.height - top : high);
        memcpy(file.data.items + table + i * sizeof(uint64_t), &(uint64_t){file.data.count}, 8);
        if (style.tile)
            put_bytes(&file, (uint32_t[4]){i % across, i / across}, 16);
        else
            put_bytes(&file, &(int32_t){style.origin + (int32_t)top}, 4);
        output rows = {.memory = work->memory};
        for (uint32_t y = 0; y < part.height; y++)
            for (const char *at = strchr(style.channels, '='); at; at = strchr(at + 1, '='))
                for (uint32_t x = 0; x < part.width; x++)
                    put_bytes(&rows,
                              &(float){at[1] == '0'
                                           ? 0
                                           : texel_at(part, x, y)[strchr(order, at[1]) - order]},
                              4);
        put_bytes(&file, &rows.data.count, 4);
        put_bytes(&file, rows.data.items, rows.data.count);
    }
    return to_image_file(name, file);
}

static void put_psd(output *file, const uint8_t *texels, image_buffer image) {
    put_bytes(file, "8BPS\0\1\0\0\0\0\0\0\0\3", 14);
    put_big_endian(file, image.height, 4);
    put_big_endian(file, image.width, 4);
    put_bytes(file, (uint8_t[18]){0, 8, 0, 3},
              18); // 8 bits, RGB, three empty sections, no compression
    for (size_t c = 0; c < 3; c++)
        for (size_t i = 0; i < (size_t)image.width * image.height; i++)
            put_bytes(file, &texels[4 * i + c], 1);
}

static void on_stb_write(void *file, void *data, int size) { put_bytes(file, data, (size_t)size); }

image_file make_image_file(job *work, const char *name, image_buffer image) {
    const char *kind = path_extension(name);
    if (string_equal(kind, "png")) return save_png(work, name, image, (png_style){8, 4, 4});
    if (string_equal(kind, "exr")) return save_exr(work, name, image, (exr_style){0});
    image_buffer narrow = image_create(work->memory, image.width, image.height, DEPTH_8);
    image_set_span(&narrow, 0, 0, image.width * image.height, image.samples);
    output file = {.memory = work->memory};
    int width = (int)image.width, height = (int)image.height;
    if (string_equal(kind, "psd")) put_psd(&file, narrow.samples, image);
    if (string_equal(kind, "tga"))
        stbi_write_tga_to_func(on_stb_write, &file, width, height, 4, narrow.samples);
    if (string_equal(kind, "bmp"))
        stbi_write_bmp_to_func(on_stb_write, &file, width, height, 4, narrow.samples);
    if (string_equal(kind, "hdr"))
        stbi_write_hdr_to_func(on_stb_write, &file, width, height, 4, image.samples);
    if (string_equal(kind, "jpg"))
        stbi_write_jpg_to_func(on_stb_write, &file, width, height, 4, narrow.samples, 100);
    return to_image_file(name, file);
}

image_file corpus_image(job *work, const char *name) {
    const char *path = corpus_path(work, name);
    if (!path) skip();
    return (image_file){path, file_read(work, work->memory, path)};
}

texture_request request_for(image_file file, texture_settings settings) {
    return (texture_request){.images = {file}, .image_count = 1, .settings = settings};
}

cooked_texture cook(job *work, image_file file, texture_settings settings) {
    texture_request request = request_for(file, settings);
    return texture_cook(work, &request);
}

cooked_texture cook_for_slot(job *work, image_file file, kiln_slot slot) {
    texture_request request = request_for(file, (texture_settings){0});
    request.slot = slot + 1;
    return texture_cook(work, &request);
}

static void cook_request(job *work, void *request) { texture_cook(work, request); }

// Whether cooking the request fails with a message that contains `words`.
bool cook_fails_with(texture_request request, const char *words) {
    job own;
    job_begin(&own, "test", 1);
    bool refused = !job_run(&own, cook_request, &request) && job_said(&own, words);
    job_end(&own);
    return refused;
}

image_file export_as(job *work, const cooked_texture *cooked, uint32_t mip, uint32_t face,
                     const char *name) {
    kiln_asset asset = {.textures = {&cooked->record, 1},
                        .texel_data = {cooked->texels, cooked->record.size}};
    return (image_file){name, texture_export(work, &asset, 0, mip, face, name)};
}

// Decodes one face of one mip to floats, with no sRGB conversion.
image_buffer decode_mip(job *work, const cooked_texture *cooked, uint32_t mip, uint32_t face) {
    image_buffer decoded = decode_surface(work->memory, cooked->record.format, cooked->texels,
                                          kiln_texture_surface(&cooked->record, mip, face));
    return image_to_linear(work, work->memory, &decoded);
}

typedef struct difference {
    double largest, mean_square;
} difference;

static difference compare(image_buffer a, image_buffer b, int channels) {
    assert_int_equal(a.width, b.width);
    assert_int_equal(a.height, b.height);
    difference found = {0};
    EACH_TEXEL(x, y, a) {
        for (int c = 0; c < channels; c++) {
            double miss = fabsf(texel_at(a, x, y)[c] - texel_at(b, x, y)[c]);
            found.largest = isnan(miss) ? INFINITY : fmax(found.largest, miss);
            found.mean_square += miss * miss / a.width / a.height / channels;
        }
    }
    return found;
}

double largest_difference(image_buffer a, image_buffer b, int channels) {
    return compare(a, b, channels).largest;
}

double signal_to_noise(image_buffer a, image_buffer b, int channels) {
    return -10 * log10(compare(a, b, channels).mean_square);
}

float4 mean_of(image_buffer image) {
    float4 sum = {0};
    EACH_TEXEL(x, y, image) { sum += texel_at(image, x, y); }
    return sum / (float)(image.width * image.height);
}
