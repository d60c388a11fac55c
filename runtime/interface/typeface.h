// The private state of kiln_typeface.
#ifndef KILN_TYPEFACE_H
#define KILN_TYPEFACE_H

#include "runtime/core/allocator.h"

#include <kiln/interface.h>

struct kiln_typeface {
    kiln_renderer *renderer;
    kiln_allocator allocator;
    const kiln_asset *font;
    kiln_gpu_asset *atlas;
    kiln_asset *built_in; // the font, if this typeface made it
};

// Builds Kiln Sans from its strokes. The result is a single allocation.
kiln_asset *kiln_create_built_in_font(const kiln_allocator *allocator, kiln_error *error);

#endif
