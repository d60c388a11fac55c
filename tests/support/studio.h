// The fixture of the render tests: cooks a scene, draws it with no display, and reads back the
// pixels.
#ifndef TESTS_STUDIO_H
#define TESTS_STUDIO_H

#include "pipeline/base/portable_math.h"
#include "tests/support/scratch.h"

#include <kiln/stage.h>
#include <kiln/window.h>

enum { IMAGE_WIDTH = 128, IMAGE_HEIGHT = 96 };

// cmocka's set-up and tear-down.
int open_studio(void **state);
int close_studio(void **state);

kiln_renderer *studio_renderer(void);
kiln_mixer *studio_mixer(void);
void clear_driver_message(void); // after a test provokes one on purpose

// Cooks a scene, and opens it in place of the last one. Unless it says otherwise, it has no ambient
// light, a black sky and no tone mapping.
__attribute__((format(printf, 2, 3))) kiln_stage *stage_scene(job *work, const char *format, ...);
const kiln_asset *staged_scene(void);

// Writes a PNG of RGBA bytes for a scene to use.
void scratch_image(job *work, const char *name, int width, int height, const uint8_t *texels);

// From the stage's first camera, with one sample for each pixel.
kiln_frame studio_frame(const kiln_stage *stage);

typedef struct screenshot {
    kiln_frame frame;
    const uint8_t *pixels;
} screenshot;

// Both fail the test if the driver reports an error or a warning.
screenshot render_frame(job *work, kiln_stage *stage, kiln_frame frame);
screenshot finish_frame(job *work, kiln_frame frame); // of a frame that the test has begun

static inline screenshot render_stage(job *work, kiln_stage *stage) {
    return render_frame(work, stage, studio_frame(stage));
}

// The linear colour of a pixel, and of the pixel that a point projects to.
kiln_vec3 pixel_color(const screenshot *image, int x, int y);
kiln_vec3 color_at_point(const screenshot *image, kiln_vec3 point);

// Where the middle of a pixel meets the plane y = 0.
kiln_vec3 floor_point(const screenshot *image, int x, int y);

// Asserts that two linear values are within 1.5/255 of each other once encoded as sRGB.
#define assert_light(got, want)                                                                    \
    assert_near(linear_to_srgb(got), linear_to_srgb(fmin(want, 1)), 1.5 / 255)

#define EACH_PIXEL(x, y)                                                                           \
    for (int y = 0; y < IMAGE_HEIGHT; y++)                                                         \
        for (int x = 0; x < IMAGE_WIDTH; x++)

// Lines of `nodes`.
#define WHITE_FLOOR "- {model: {shape: plane, material: {color: 1}}, scale: 200}\n"
#define CAMERA_ABOVE "- {position: [0, 10, 0], rotation: [-90, 0, 0], camera: {height: 12}}\n"

#endif
