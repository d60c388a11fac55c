// Public render targets: textures that a view draws into, and that a material or a sprite shows.
// Like a cooked texture, one holds sRGB from the top row down.
#include "runtime/render/renderer.h"

kiln_gpu_asset *kiln_create_render_target(kiln_renderer *renderer, uint32_t width, uint32_t height,
                                          kiln_error *error) {
    render_device *device = renderer->device;
    uint32_t max_size = renderer->caps.max_texture_size;
    if (width == 0 || height == 0 || width > max_size || height > max_size) {
        kiln_fail(error, KILN_ERROR_ARGUMENT,
                  "a render target of %u x %u texels; each side must be 1 to %u", width, height,
                  max_size);
        return NULL;
    }
    kiln_gpu_asset *gpu = kiln_allocate(&renderer->options.allocator, sizeof *gpu, error);
    if (!gpu) return NULL;
    *gpu = (kiln_gpu_asset){
        .renderer = renderer, .textures = &gpu->extra_texture, .width = width, .height = height};
    gpu->extra_texture = kiln_device_create_texture(
        device, &(device_texture_desc){
                    .format = FORMAT_RGBA8, .srgb = true, .width = width, .height = height});
    gpu->framebuffer = kiln_device_create_framebuffer(
        device, &(device_framebuffer_desc){.colors = {gpu->extra_texture}});
    if (!gpu->framebuffer.id) {
        kiln_fail(error, KILN_ERROR_DEVICE,
                  "the driver cannot create a render target of %u x %u texels", width, height);
        kiln_unload(gpu);
        return NULL;
    }
    kiln_device_begin_frame(device);
    kiln_device_begin_pass(device, &(device_pass){gpu->framebuffer,
                                                  {0, 0, (int)width, (int)height},
                                                  .clear_color = (float[]){0, 0, 0, 1}});
    kiln_device_end_frame(device);
    return gpu;
}
