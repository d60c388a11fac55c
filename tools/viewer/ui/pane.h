// Caches a rendered frame in a texture, so that the UI can be redrawn without rendering the asset
// again.
#ifndef VIEWER_PANE_H
#define VIEWER_PANE_H

#include "base/text.h"
#include "runtime/device/device.h"

#include <imgui.h>

class pane {
  public:
    pane(); // Requires the window's GL context to be current.
    ~pane();
    pane(const pane &) = delete;
    pane &operator=(const pane &) = delete;

    // Resizes the texture to `points`. Returns true if the caller must render into `framebuffer`
    // again, because the size or the cache key changed.
    bool needs_render(const string &cache_key, ImVec2 points);

    // Adds the texture to the current ImGui window.
    void show(ImVec2 corner, ImVec2 points) const;

    // Binds the window's framebuffer and clears it.
    void bind_window() const;

    uint32_t framebuffer = 0, width = 1, height = 1;

  private:
    void destroy_target();

    render_device *device;
    device_texture texture = {};
    string rendered_key;
};

#endif
