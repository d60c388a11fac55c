#include <kiln/texels.h>

#include <string.h>

kiln_texel_format kiln_decoded_format(kiln_texel_format format) {
    return format == KILN_TEXELS_RGBA16F || format == KILN_TEXELS_BC6H ? KILN_TEXELS_RGBA16F
                                                                       : KILN_TEXELS_RGBA8;
}

void kiln_decode_texels(kiln_texel_format format, const void *texels, uint32_t width,
                        uint32_t height, void *decoded) {
    size_t size = kiln_texels_size(kiln_decoded_format(format), width, height);
    if (format == kiln_decoded_format(format))
        memcpy(decoded, texels, size);
    else
        memset(decoded, 0, size); // block formats are not decoded yet
}
