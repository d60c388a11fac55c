// Projects a panorama, an OpenEXR environment map or an ordinary image onto a cubemap.
#include "pipeline/texture/cube/project.h"

#include "pipeline/base/parallel.h"
#include "pipeline/base/portable_math.h"
#include "pipeline/texture/resample.h"

#include <math.h>

// A position in an image, where the centres of texels are whole numbers.
typedef struct image_position {
    float x, y;
} image_position;

typedef struct projection {
    image_buffer source; // floats
    wrap_mode wrap_u;
    image_position (*locate)(const struct projection *self, uint32_t face, float s, float t);
    image_position origin, extent; // the part of the source that a panorama's angles span
    uint32_t samples;              // supersampling along each side of a texel
    cube result;
} projection;

static float4 sample_bilinear(const projection *task, image_position at) {
    const image_buffer *source = &task->source;
    // No position is as low as -1, so this truncation is a floor.
    int64_t x = (int64_t)(at.x + 1) - 1, y = (int64_t)(at.y + 1) - 1;
    uint32_t left = wrap_index(x, source->width, task->wrap_u);
    uint32_t right = wrap_index(x + 1, source->width, task->wrap_u);
    const float4 *upper = image_row(source, wrap_index(y, source->height, WRAP_CLAMP));
    const float4 *lower = image_row(source, wrap_index(y + 1, source->height, WRAP_CLAMP));
    float across = clamp1(at.x - (float)x, 0, 1), down = clamp1(at.y - (float)y, 0, 1);
    return mix4(mix4(upper[left], upper[right], across), mix4(lower[left], lower[right], across),
                down);
}

static void project_rows(void *context, size_t first, size_t end) {
    const projection *task = context;
    uint32_t size = task->result.size, samples = task->samples;
    for (size_t line = first; line < end; line++) {
        uint32_t face = (uint32_t)(line / size), y = (uint32_t)(line % size);
        for (uint32_t x = 0; x < size; x++) {
            float4 sum = {0};
            for (uint32_t down = y * samples; down < (y + 1) * samples; down++) {
                float t = cube_coordinate((float)down + 0.5f, size * samples);
                for (uint32_t across = x * samples; across < (x + 1) * samples; across++) {
                    float s = cube_coordinate((float)across + 0.5f, size * samples);
                    sum += sample_bilinear(task, task->locate(task, face, s, t));
                }
            }
            image_row(&task->result.faces[face], y)[x] = sum / (float)(samples * samples);
        }
    }
}

// Builds a cubemap by sampling the source image wherever `task.locate` maps each point of a face.
static cube project(job *work, arena *memory, projection task, uint32_t size) {
    task.result = cube_create(memory, size);
    parallel_for(work, (size_t)FACES * size, 16, project_rows, &task);
    return task.result;
}

static image_position locate_in_panorama(const projection *self, uint32_t face, float s, float t) {
    float4 point = cube_point(face, s, t);
    double longitude = portable_atan2(point[0], point[2]);
    double latitude = portable_atan2(point[1], sqrtf(point[0] * point[0] + point[2] * point[2]));
    return (image_position){self->origin.x + (float)(0.5 - longitude / (2 * PI)) * self->extent.x,
                            self->origin.y + (float)(0.5 - latitude / PI) * self->extent.y};
}

cube cube_from_panorama(job *work, arena *memory, const image_buffer *panorama, uint32_t size,
                        bool open_exr) {
    // 4 x 4 supersampling covers every texel of a panorama that is eight faces wide, so a larger
    // panorama is first scaled down to that.
    uint32_t width = panorama->width < 8 * size ? panorama->width : 8 * size;
    uint32_t height = panorama->height < 4 * size ? panorama->height : 4 * size;
    projection task = {.wrap_u = WRAP_REPEAT, .locate = locate_in_panorama};
    task.source = resample(work, memory, panorama, width, height,
                           (resample_options){.wrap = {WRAP_REPEAT, WRAP_CLAMP}});
    task.samples = (width + 2 * size - 1) / (2 * size);
    image_position inset = {0};
    if (open_exr)
        inset = (image_position){(float)width / (float)panorama->width,
                                 (float)height / (float)panorama->height};
    task.origin = (image_position){(inset.x - 1) / 2, (inset.y - 1) / 2};
    task.extent = (image_position){(float)width - inset.x, (float)height - inset.y};
    cube result = project(work, memory, task, size);
    arena_free(memory, task.source.samples);
    return result;
}

// Maps a point of a face into OpenEXR's column of six faces. Compared with OpenGL's, its side faces
// are flipped horizontally, and its top and bottom faces (the caps) vertically. The centres of its
// outermost texels lie on the cube's edges.
static image_position locate_in_column(const projection *self, uint32_t face, float s, float t) {
    bool is_cap = face == FACE_PLUS_Y || face == FACE_MINUS_Y;
    float half = (float)(self->source.width - 1) / 2;
    return (image_position){(1 + (is_cap ? s : -s)) * half,
                            (1 + (is_cap ? -t : t)) * half + (float)(face * self->source.width)};
}

cube cube_from_open_exr(job *work, arena *memory, const image_buffer *column) {
    projection task = {
        .source = *column, .wrap_u = WRAP_CLAMP, .locate = locate_in_column, .samples = 1};
    return project(work, memory, task, column->width);
}

// Maps a point of a face into an ordinary image. The image's middle third wraps around two side
// faces, and is mirrored around the other two. Its top and bottom thirds fold into the caps.
static image_position locate_in_photo(const projection *self, uint32_t face, float s, float t) {
    float4 point = cube_point(face, s, t);
    float x = point[0], y = point[1], z = point[2], out = fmaxf(fmaxf(fabsf(x), fabsf(z)), 1e-9f);
    // `around` runs from 0 to 4 over the side faces, starting at the left edge of -Z. On a cap, it
    // runs once around each concentric square.
    float around = fabsf(z) >= fabsf(x) ? (z < 0 ? 0.5f + x / out / 2 : 2.5f - x / out / 2)
                                        : (x > 0 ? 1.5f + z / out / 2 : 3.5f - z / out / 2);
    float down = face == FACE_PLUS_Y ? out : face == FACE_MINUS_Y ? 3 - out : 1.5f - y / 2;
    return (image_position){(around < 2 ? around : 4 - around) / 2 * (float)self->source.width -
                                0.5f,
                            down / 3 * (float)self->source.height - 0.5f};
}

// Box-filters each row, with a radius that grows from 0 at the face's edge. The result is
// transposed, so that two passes filter along both axes.
static void blur_and_transpose(const image_buffer *from, image_buffer *to, float4 *sums) {
    static const float RADIUS_FRACTION =
        0.3f; // of the distance to the edge, so the filter never crosses it
    uint32_t size = from->width;
    for (uint32_t y = 0; y < size; y++) {
        const float4 *row = image_row(from, y);
        for (uint32_t x = 0; x < size; x++) sums[x + 1] = sums[x] + row[x];
        float center = (float)(size - 1) / 2;
        for (uint32_t x = 0; x < size; x++) {
            float inward = center - fmaxf(fabsf((float)x - center), fabsf((float)y - center));
            float radius = RADIUS_FRACTION * inward;
            uint32_t whole = (uint32_t)radius;
            float4 sum = whole ? sums[x + whole + 1] - sums[x - whole] : row[x];
            if (radius > 0)
                sum += (row[x - whole - 1] + row[x + whole + 1]) * (radius - (float)whole);
            image_row(to, x)[y] = max4(sum / (1 + 2 * radius), splat(0));
        }
    }
}

cube cube_from_photo(job *work, arena *memory, const image_buffer *image, uint32_t size) {
    arena *scratch = arena_begin(memory);
    projection task = {.wrap_u = WRAP_CLAMP, .locate = locate_in_photo, .samples = 1};
    task.source = resample(work, scratch, image, 2 * size, 3 * size,
                           (resample_options){.wrap = {WRAP_MIRROR, WRAP_CLAMP}});
    cube result = project(work, memory, task, size);

    image_buffer transposed = image_create(scratch, size, size, DEPTH_FLOAT);
    float4 *sums = ALLOC(scratch, float4, size + 1);
    for (int face = FACE_PLUS_Y; face <= FACE_MINUS_Y; face++) {
        for (int pass = 0; pass < 3; pass++) { // three boxes are nearly a Gaussian
            blur_and_transpose(&result.faces[face], &transposed, sums);
            blur_and_transpose(&transposed, &result.faces[face], sums);
        }
    }
    arena_end(scratch);
    return result;
}
