#include "runtime/interface/typeface.h"

#include "formats/fail.h"

kiln_typeface *kiln_typeface_create(kiln_renderer *renderer, const kiln_asset *font,
                                    const kiln_allocator *allocator, kiln_error *error) {
    if (font && !font->font.count) {
        kiln_fail(error, KILN_ERROR_ARGUMENT, "this blob is no font");
        return NULL;
    }
    kiln_allocator chosen = allocator ? *allocator : (kiln_allocator){0};
    kiln_typeface *face = kiln_allocate(&chosen, sizeof *face, error);
    if (!face) return NULL;
    *face = (kiln_typeface){.renderer = renderer, .allocator = chosen, .font = font};
    if (!font) face->font = face->built_in = kiln_make_built_in_font(&chosen, error);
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
