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

// Kiln Sans, drawn from its strokes, in one allocation.
kiln_asset *kiln_make_built_in_font(const kiln_allocator *allocator, kiln_error *error);

#endif
