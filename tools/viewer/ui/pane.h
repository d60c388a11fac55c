// Caches a rendered frame in a texture, so that the UI can be redrawn without rendering the asset
// again.
#ifndef VIEWER_PANE_H
#define VIEWER_PANE_H

#include "base/text.h"

#include <imgui.h>
#include <memory>

struct GladGLContext;

class pane {
  public:
    pane(); // Requires the window's GL context to be current.
    ~pane();

    // Resizes the texture to `points`. Returns true if the caller must render into `framebuffer`
    // again, because the size or the cache key changed.
    bool needs_render(const string &cache_key, ImVec2 points);

    // Adds the texture to the current ImGui window.
    void show(ImVec2 corner, ImVec2 points) const;

    // Binds the window's framebuffer and clears it.
    void bind_window() const;

    uint32_t framebuffer = 0, width = 1, height = 1;

  private:
    std::unique_ptr<GladGLContext> gl;
    uint32_t texture = 0;
    string rendered_key;
};

#endif
