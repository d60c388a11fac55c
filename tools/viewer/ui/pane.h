// A picture that is kept in a texture, so that the panels can be redrawn without it.
#ifndef VIEWER_PANE_H
#define VIEWER_PANE_H

#include "base/text.h"

#include <imgui.h>
#include <memory>

struct GladGLContext;

class pane {
  public:
    pane(); // while the GL context is current
    ~pane();

    // Whether the picture must be drawn again, into `framebuffer`, to be the one described.
    bool renew(const string &description, ImVec2 points);

    // Adds it to ImGui's current window.
    void show(ImVec2 corner, ImVec2 points) const;

    // Makes the window the target again, and clears it.
    void return_to_window() const;

    uint32_t framebuffer = 0, width = 1, height = 1;

  private:
    std::unique_ptr<GladGLContext> gl;
    uint32_t texture = 0;
    string drawn;
};

#endif
