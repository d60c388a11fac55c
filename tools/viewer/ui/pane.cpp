// A pane caches a rendered frame in a texture, so that the UI can be redrawn without rendering the
// asset again.
#include "ui/pane.h"

#include <SDL.h>

pane::pane() {
    kiln_renderer_options options = {};
    options.find_function = [](const char *name) {
        return reinterpret_cast<kiln_gl_function>(SDL_GL_GetProcAddress(name));
    };
    kiln_error error;
    device = kiln_device_create(&options, &error);
    if (!device) throw viewer_error(error.message);
}

pane::~pane() {
    destroy_target();
    kiln_device_destroy(device);
}

void pane::destroy_target() {
    kiln_device_destroy_framebuffer(device, {framebuffer});
    kiln_device_destroy_texture(device, texture);
}

// Resizes the texture to `points`, and returns true if the size or the cache key has changed.
bool pane::needs_render(const string &cache_key, ImVec2 points) {
    float dpi_scale = ImGui::GetIO().DisplayFramebufferScale.x;
    auto across = uint32_t(std::max(points.x * dpi_scale, 1.0f)),
         down = uint32_t(std::max(points.y * dpi_scale, 1.0f));
    if (across != width || down != height || rendered_key.empty()) {
        width = across, height = down;
        destroy_target();
        device_texture_desc color = {};
        color.format = FORMAT_RGB8;
        color.width = width, color.height = height;
        device_framebuffer_desc attachments = {};
        attachments.colors[0] = texture = kiln_device_create_texture(device, &color);
        framebuffer = kiln_device_create_framebuffer(device, &attachments).id;
    } else if (cache_key == rendered_key) {
        return false;
    }
    rendered_key = cache_key;
    return true;
}

void pane::show(ImVec2 corner, ImVec2 points) const {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how ImGui's back end takes a GL name.
    auto *name = reinterpret_cast<ImTextureID>(uintptr_t(texture.id));
    ImGui::GetWindowDrawList()->AddImage(name, corner, {corner.x + points.x, corner.y + points.y},
                                         {0, 1}, {1, 0});
}

void pane::bind_window() const {
    const float dark[4] = {0.06f, 0.065f, 0.075f, 1};
    device_pass pass = {};
    pass.clear_color = dark;
    kiln_device_begin_frame(device);
    kiln_device_begin_pass(device, &pass);
    kiln_device_end_frame(device);
}
