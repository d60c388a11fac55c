#include "ui/pane.h"

#include <SDL.h>
#include <glad/gl.h>

pane::pane() : gl(std::make_unique<GladGLContext>()) {
    gladLoadGLContext(gl.get(), [](const char *name) {
        return reinterpret_cast<GLADapiproc>(SDL_GL_GetProcAddress(name));
    });
    gl->GenTextures(1, &texture);
    gl->GenFramebuffers(1, &framebuffer);
}

pane::~pane() {
    gl->DeleteFramebuffers(1, &framebuffer);
    gl->DeleteTextures(1, &texture);
}

bool pane::needs_render(const string &cache_key, ImVec2 points) {
    float dpi_scale = ImGui::GetIO().DisplayFramebufferScale.x;
    auto across = uint32_t(std::max(points.x * dpi_scale, 1.0f)),
         down = uint32_t(std::max(points.y * dpi_scale, 1.0f));
    if (across != width || down != height || rendered_key.empty()) {
        width = across, height = down;
        gl->BindTexture(GL_TEXTURE_2D, texture);
        gl->TexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, GLsizei(width), GLsizei(height), 0, GL_RGB,
                       GL_UNSIGNED_BYTE, nullptr);
        gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
        gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        gl->FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    } else if (cache_key == rendered_key) {
        return false;
    }
    rendered_key = cache_key;
    return true;
}

void pane::show(ImVec2 corner, ImVec2 points) const {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how ImGui's back end takes a GL name.
    auto *name = reinterpret_cast<ImTextureID>(uintptr_t(texture));
    ImGui::GetWindowDrawList()->AddImage(name, corner, {corner.x + points.x, corner.y + points.y},
                                         {0, 1}, {1, 0});
}

void pane::bind_window() const {
    const GLfloat dark[4] = {0.06f, 0.065f, 0.075f, 1};
    gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
    gl->ClearBufferfv(GL_COLOR, 0, dark);
}
