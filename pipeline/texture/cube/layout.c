// Detects how an image stores a cubemap (cross, strip or panorama), and extracts the faces.
#include "pipeline/texture/cube/layout.h"

#include "pipeline/texture/cube/project.h"
#include "pipeline/texture/stats.h"

#include <string.h>

enum { PHOTO_FACE_SIZE = 256 };

// Returns a face's column and row in a layout. A tall cross is a wide one with -Z moved to the
// bottom, upside down.
static cross_cell cell_of(cube_layout layout, uint32_t face) {
    if (layout == LAYOUT_ROW) return (cross_cell){face, 0};
    if (layout == LAYOUT_COLUMN) return (cross_cell){0, face};
    if (layout == LAYOUT_TALL_CROSS && face == FACE_MINUS_Z) return (cross_cell){1, 3};
    return cross_cell_of(face);
}

// Returns how many of the cross's six faces are not blank. Returns 0 if the image has the wrong
// aspect ratio, or if any cell outside the cross is not blank.
static uint32_t count_faces_in_cross(const image_buffer *image, cube_layout layout,
                                     uint32_t columns, uint32_t rows) {
    if (image->width * rows != image->height * columns) return 0;
    uint32_t side = image->width / columns, middle = side / 2, filled = 0;
    float4 background = image_get_texel(image, middle, middle);
    for (uint32_t cell = 0; cell < columns * rows; cell++) {
        uint32_t column = cell % columns, row = cell / columns;
        bool is_face = false;
        for (uint32_t face = 0; face < FACES; face++)
            is_face |= cell_of(layout, face).column == column && cell_of(layout, face).row == row;
        float4 texel = image_get_texel(image, column * side + middle, row * side + middle);
        bool same = max_lane(abs4(texel - background)) < 0.02f || texel[3] + background[3] == 0;
        bool empty = same && is_blank(image, column * side, row * side, side);
        if (!is_face && !empty) return 0;
        filled += !empty;
    }
    return filled;
}

cube_layout detect_cube_layout(const source_image *image, bool is_cubemap) {
    const image_buffer *top = image->surfaces;
    if (image->face_count == FACES) return LAYOUT_FACES;
    if (image->layout == DECLARED_CUBE) return LAYOUT_OPEN_EXR_CUBE;
    if (image->layout == DECLARED_PANORAMA || top->width == 2 * top->height) return LAYOUT_PANORAMA;
    if (top->width == FACES * top->height) return LAYOUT_ROW;
    if (top->height == FACES * top->width) return LAYOUT_COLUMN;
    // A photo with a plain background has blank corners too, but seldom fills five faces.
    uint32_t needed = is_cubemap ? 1 : FACES - 1;
    if (count_faces_in_cross(top, LAYOUT_WIDE_CROSS, 4, 3) >= needed) return LAYOUT_WIDE_CROSS;
    return count_faces_in_cross(top, LAYOUT_TALL_CROSS, 3, 4) >= needed ? LAYOUT_TALL_CROSS
                                                                        : LAYOUT_PHOTO;
}

static uint32_t face_size(const texture_settings *settings, uint32_t natural) {
    uint32_t size = settings->face_size ? settings->face_size : natural;
    return settings->max_size && size > settings->max_size ? settings->max_size : size;
}

static void rotate_180(image_buffer *image) {
    uint8_t *first = image->samples, swap[DEPTH_FLOAT];
    uint8_t *last = first + ((size_t)image->width * image->height - 1) * image->depth;
    for (; first < last; first += image->depth, last -= image->depth) {
        memcpy(swap, first, image->depth);
        memcpy(first, last, image->depth);
        memcpy(last, swap, image->depth);
    }
}

static void cut_faces(arena *memory, const image_buffer *image, cube_layout layout,
                      image_buffer *faces) {
    static const uint32_t columns[] = {
        [LAYOUT_WIDE_CROSS] = 4, [LAYOUT_TALL_CROSS] = 3, [LAYOUT_ROW] = 6, [LAYOUT_COLUMN] = 1};
    uint32_t side = image->width / columns[layout];
    for (uint32_t face = 0; face < FACES; face++) {
        cross_cell cell = cell_of(layout, face);
        faces[face] = image_crop(memory, image, cell.column * side, cell.row * side, side, side);
    }
    if (layout == LAYOUT_TALL_CROSS) rotate_180(&faces[FACE_MINUS_Z]);
}

// Takes the faces from six images, and fails the job unless they are squares of one size.
static void gather_faces(job *work, const source_image *images, image_buffer *faces) {
    for (uint32_t face = 0; face < FACES; face++) {
        const image_buffer *image = images[face].surfaces;
        if (image->width != image->height)
            job_fail(work, DIAG_INVALID_IMAGE_SIZE, in_file(images[face].path),
                     "this face is %u x %u; make the faces of a cubemap square", image->width,
                     image->height);
        if (image->width != images->surfaces->width)
            job_fail(work, DIAG_INVALID_IMAGE_SIZE, in_file(images[face].path),
                     "this face is %u x %u, but %s is %u x %u; make all six the same size",
                     image->width, image->height, images->path, faces->width, faces->height);
        faces[face] = *image;
    }
}

// Returns the face size that keeps a panorama's detail: width / pi, rounded up to a power of two of
// at most 1024. If a quarter of the width is larger, it returns that, rounded up to a multiple of
// 4.
static uint32_t panorama_face_size(uint32_t width) {
    uint32_t side = 4, quarter = (width + 15) / 16 * 4;
    while (side < 1024 && 22 * side < 7 * width) side *= 2;
    return side > quarter ? side : quarter;
}

cube cube_from_images(job *work, arena *memory, const source_image *images, uint32_t count,
                      const texture_settings *settings) {
    const image_buffer *top = images->surfaces;
    cube_layout layout = count == FACES ? LAYOUT_FACES : detect_cube_layout(images, true);
    if (layout == LAYOUT_PHOTO)
        return cube_from_photo(work, memory, top, face_size(settings, PHOTO_FACE_SIZE));
    if (layout == LAYOUT_PANORAMA)
        return cube_from_panorama(work, memory, top,
                                  face_size(settings, panorama_face_size(top->width)),
                                  images->layout == DECLARED_PANORAMA);

    arena *scratch = arena_begin(memory);
    cube source = {0};
    if (count == FACES) {
        gather_faces(work, images, source.faces);
    } else if (layout == LAYOUT_FACES) {
        memcpy(source.faces, top, sizeof source.faces);
    } else if (layout != LAYOUT_OPEN_EXR_CUBE) {
        cut_faces(scratch, top, layout, source.faces);
    } else if (top->height == FACES * top->width) {
        source = cube_from_open_exr(work, scratch, top);
    } else {
        job_fail(work, DIAG_INVALID_IMAGE_SIZE, in_file(images->path),
                 "the envmap attribute declares a cube, but %u x %u is no column of six squares; "
                 "export it again",
                 top->width, top->height);
    }
    cube result =
        cube_resample(work, memory, source.faces, face_size(settings, source.faces->width));
    arena_end(scratch);
    return result;
}
