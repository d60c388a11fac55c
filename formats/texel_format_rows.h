// The table of texel formats, in the order of kiln_texel_format. It has no include guard, because
// each user defines TEXEL_FORMAT to take the columns that it needs: formats/texel_formats.h takes
// the properties, the runtime takes the decoders, and the pipeline takes the encoders.
//
// id         The enumerator in kiln_texel_format, without its KILN_TEXELS_ prefix.
// name       What --format and the reports call it.
// decoder    A block_decoder from runtime/core/texels/blocks.h. NULL if it is not compressed.
// encoder    A row_encoder from pipeline/texture/encode/rows.h.
// block      The width and height of a block in texels, and its size in bytes.
// ch         Channels: 1 is grey, 2 is red and green, 3 is RGB and 4 is RGBA.
// family     The texel_family, which says what a GPU must support to sample it.
// gl         Its OpenGL internal format, and that of its sRGB variant. 0 means that there is none.
// dxgi       The same as DXGI_FORMAT numbers.
// fourcc     Its code in a legacy DDS header, or "". "q" is 113, which is D3DFMT_A16B16G16R16F.
// flags      The TEXEL_ flags of formats/texel_formats.h.

// clang-format off
//           id       name       decoder           encoder              block     ch family        gl              dxgi    fourcc  flags
TEXEL_FORMAT(RGBA8,   "rgba8",   NULL,             encode_rgba8_rows,   1, 1, 4,  4, FAMILY_PLAIN, 0x8058, 0x8c43, 28, 29, "",     TEXEL_SRGB | TEXEL_NORMALS | TEXEL_DITHER)
TEXEL_FORMAT(RGBA16F, "rgba16f", NULL,             encode_rgba16f_rows, 1, 1, 8,  4, FAMILY_PLAIN, 0x881a, 0,      10, 0,  "q",    TEXEL_HDR | TEXEL_NORMALS)
TEXEL_FORMAT(BC1,     "bc1",     kiln_decode_bc1,  encode_bc1_rows,     4, 4, 8,  4, FAMILY_S3TC,  0x83f1, 0x8c4d, 71, 72, "DXT1", TEXEL_SRGB | TEXEL_ONE_BIT_ALPHA)
TEXEL_FORMAT(BC2,     "bc2",     kiln_decode_bc2,  encode_bc2_rows,     4, 4, 16, 4, FAMILY_S3TC,  0x83f2, 0x8c4e, 74, 75, "DXT3", TEXEL_SRGB)
TEXEL_FORMAT(BC3,     "bc3",     kiln_decode_bc3,  encode_bc3_rows,     4, 4, 16, 4, FAMILY_S3TC,  0x83f3, 0x8c4f, 77, 78, "DXT5", TEXEL_SRGB)
TEXEL_FORMAT(BC4,     "bc4",     kiln_decode_bc4,  encode_bc4_rows,     4, 4, 8,  1, FAMILY_RGTC,  0x8dbb, 0,      80, 0,  "ATI1", 0)
TEXEL_FORMAT(BC5,     "bc5",     kiln_decode_bc5,  encode_bc5_rows,     4, 4, 16, 2, FAMILY_RGTC,  0x8dbd, 0,      83, 0,  "ATI2", TEXEL_NORMALS)
TEXEL_FORMAT(BC6H,    "bc6h",    kiln_decode_bc6h, encode_bc6h_rows,    4, 4, 16, 3, FAMILY_BPTC,  0x8e8f, 0,      95, 0,  "",     TEXEL_HDR)
TEXEL_FORMAT(BC7,     "bc7",     kiln_decode_bc7,  encode_bc7_rows,     4, 4, 16, 4, FAMILY_BPTC,  0x8e8c, 0x8e8d, 98, 99, "",     TEXEL_SRGB | TEXEL_NORMALS | TEXEL_DITHER)
// clang-format on
