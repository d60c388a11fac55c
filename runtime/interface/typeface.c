// Creates a typeface: a font with its atlas uploaded to the GPU.
#include "runtime/interface/typeface.h"

#include "formats/fail.h"

kiln_typeface *kiln_typeface_create(kiln_renderer *renderer, const kiln_asset *font,
                                    const kiln_allocator *allocator, kiln_error *error) {
    if (font && !font->font.count) {
        kiln_fail(error, KILN_ERROR_ARGUMENT, "this blob is not a font");
        return NULL;
    }
    kiln_allocator resolved = allocator ? *allocator : (kiln_allocator){0};
    kiln_typeface *face = kiln_allocate(&resolved, sizeof *face, error);
    if (!face) return NULL;
    *face = (kiln_typeface){.renderer = renderer, .allocator = resolved, .font = font};
    if (!font) face->font = face->built_in = kiln_create_built_in_font(&resolved, error);
    if (face->font) face->atlas = kiln_upload(renderer, face->font, error);
    if (face->atlas) return face;
    kiln_typeface_destroy(face);
    return NULL;
}

void kiln_typeface_destroy(kiln_typeface *face) {
    if (!face) return;
    kiln_unload(face->atlas);
    kiln_release(face->allocator, face->built_in);
    kiln_release(face->allocator, face);
}
