// Copy as C: generates a program that draws the current view through the public API.
#ifndef VIEWER_COPY_AS_C_H
#define VIEWER_COPY_AS_C_H

#include "view/frame_desc.h"

// If the overlays have more lines than this they are left out, to keep the program a usable size.
constexpr size_t MAX_COPIED_LINES = 20000;

// Returns a complete C17 program that draws the frame. Names from the asset appear only inside
// escaped string literals.
string generate_program(const document &doc, const view_state &state, const frame_desc &desc);

#endif
