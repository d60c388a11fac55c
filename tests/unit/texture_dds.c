// DDS in and out. The headers here are laid out by byte offset, from Direct3D's documentation.
#include "tests/support/images.h"

#include <string.h>

// Indices of the 32-bit words of a DDS file.
enum { MIPS = 7, FLAGS = 20, CODE = 21, BITS = 22, MASKS = 23, SHAPE = 28, DXGI = 32, ARRAY = 35 };

typedef struct dds {
    uint32_t words[1024];
    size_t header_size;
} dds;

// Returns a file with only a header. `code` is its FourCC, or NULL for a format with bit masks.
static dds make_header(uint32_t width, uint32_t height, const char *code) {
    dds file = {{0x20534444, 124, 0x1007, height, width, [19] = 32}, 128};
    if (!code) return file;
    file.words[FLAGS] = 4;
    memcpy(&file.words[CODE], code, 4);
    if (!strcmp(code, "DX10")) file.header_size += 20;
    return file;
}

// Copies texel data after the header, unless `data` is NULL, and returns the whole file.
static image_file with_data(dds *file, const void *data, size_t size) {
    if (data) memcpy((uint8_t *)file->words + file->header_size, data, size);
    return (image_file){"a.dds", {(const uint8_t *)file->words, file->header_size + size}};
}

static void check_texel(job *work, image_file file, float4 want, double tolerance) {
    cooked_texture cooked = cook(work, file, (texture_settings){AS(DATA), IN(RGBA16F)});
    assert_near(max_lane(abs4(texel_at(decode_mip(work, &cooked, 0, 0), 0, 0) - want)), 0,
                tolerance);
}

TEST(plain_texels_follow_their_masks) {
    dds file = make_header(1, 1, NULL);
    memcpy(&file.words[FLAGS], (uint32_t[]){0x41, 0, 32, 0xff0000, 0xff00, 0xff, 0xff000000}, 28);
    check_texel(work, with_data(&file, "\x33\x66\xff\x99", 4), (float4){1, 0.4f, 0.2f, 0.6f}, 1e-3);
    memcpy(&file.words[FLAGS], (uint32_t[]){0x40, 0, 16, 0xf800, 0x7e0, 0x1f, 0}, 28);
    check_texel(work, with_data(&file, "\xe0\x07", 2), (float4){0, 1, 0, 1}, 0);
    memcpy(&file.words[FLAGS], (uint32_t[]){0x20000, 0, 16, 0xffff, 0, 0, 0}, 28);
    check_texel(work, with_data(&file, "\x10\x00", 2), (float4){16, 16, 16, 65535} / 65535, 1e-6);
}

TEST(floats_are_read) {
    dds file = make_header(1, 1, "t\0\0");
    check_texel(work, with_data(&file, (float[]){8, 0.5f, 100, 1}, 16), (float4){8, 0.5f, 100, 1},
                0);
    file = make_header(1, 1, "DX10");
    file.words[DXGI] = 54;
    check_texel(work, with_data(&file, "\x00\x40", 2), (float4){2, 2, 2, 1}, 0);
    file.words[DXGI] = 26;
    uint32_t packed = 15u << 6 | 16u << 17 | 17u << 27;
    check_texel(work, with_data(&file, &packed, 4), (float4){1, 2, 4, 1}, 0);
    file.words[DXGI] = 81; // signed BC4, at -1
    check_texel(work, with_data(&file, "\x81\x81\0\0\0\0\0", 8), (float4){0, 0, 0, 1}, 0.004);
}

TEST(blocks_pass_through_untouched) {
    static const struct {
        const char *code;
        uint32_t dxgi, format;
    } kinds[] = {{"DXT1", 0, KILN_TEXELS_BC1}, {"DXT3", 0, KILN_TEXELS_BC2},
                 {"DXT5", 0, KILN_TEXELS_BC3}, {"ATI1", 0, KILN_TEXELS_BC4},
                 {"ATI2", 0, KILN_TEXELS_BC5}, {"DX10", 95, KILN_TEXELS_BC6H},
                 {"DX10", 99, KILN_TEXELS_BC7}};
    rng source = {1};
    uint8_t blocks[(6 + 2 + 1 + 1) * 16];
    for (size_t i = 0; i < sizeof blocks; i++) blocks[i] = (uint8_t)random_below(&source, 256);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        dds file = make_header(10, 7, kinds[i].code);
        file.words[MIPS] = 4;
        file.words[DXGI] = kinds[i].dxgi;
        size_t block = kiln_texels_size(kinds[i].format, 4, 4);
        image_file image = with_data(&file, blocks, 10 * block);
        cooked_texture cooked = cook(work, image, (texture_settings){0});
        assert_int_equal(cooked.record.format, kinds[i].format);
        assert_int_equal(cooked.record.size, 10 * block);
        assert_memory_equal(cooked.texels, blocks, 10 * block);

        image_file again = export_as(work, &cooked, KILN_NONE, KILN_NONE, "b.dds");
        assert_int_equal(again.content.size, image.content.size);
        assert_memory_equal(again.content.data + 84, kinds[i].code, 4);
        assert_memory_equal(again.content.data + file.header_size, blocks, 10 * block);

        cooked = cook(work, image, (texture_settings){.max_size = 5});
        assert_memory_equal(cooked.texels, blocks + 6 * block, cooked.record.size);
        assert_int_equal(cook(work, image, (texture_settings){IN(RGBA16F)}).record.format,
                         KILN_TEXELS_RGBA16F);
    }
}

TEST(a_cubemap_keeps_its_faces_and_mips) {
    dds file = make_header(4, 4, "DXT1");
    file.words[MIPS] = 3;
    file.words[SHAPE] = 0xfe00;
    uint64_t blocks[6][3];
    for (uint64_t i = 0; i < 18; i++) blocks[i / 3][i % 3] = i + 1; // a shade of blue
    image_file image = with_data(&file, blocks, sizeof blocks);
    cooked_texture cooked = cook(work, image, (texture_settings){0});
    assert_non_null(cooked.prefiltered);
    for (uint32_t i = 0; i < 18; i++)
        assert_int_equal(cooked.texels[kiln_texture_surface(&cooked.record, i % 3, i / 3).offset],
                         i + 1);
    assert_memory_equal(export_as(work, &cooked, KILN_NONE, KILN_NONE, "b.dds").content.data + 128,
                        blocks, sizeof blocks);
    assert_int_equal(cook_for_slot(work, image, KILN_SLOT_REFLECTION).record.face_count, 1);
}

TEST(authored_mips_survive_encoding) {
    dds file = make_header(2, 2, "DX10");
    file.words[DXGI] = 61;
    file.words[MIPS] = 2;
    cooked_texture cooked = cook(work, with_data(&file, "\0\0\0\0\xff", 5), (texture_settings){0});
    assert_near(texel_at(decode_mip(work, &cooked, 1, 0), 0, 0)[0], 1, 0);
}

TEST(impossible_headers_are_refused) {
    static const struct {
        uint32_t word, value;
        const char *message;
    } cases[] = {
        {1, 100, "wrong size"},      {3, 0, "claims to be"},    {4, 20000, "limit"},
        {MIPS, 4, "more mips"},      {MIPS, ~0u, "more mips"},  {SHAPE, 0x600, "six square faces"},
        {SHAPE, 0x200000, "volume"}, {ARRAY, 2, "array"},       {DXGI, 96, "DXGI format 96"},
        {CODE, 1, "format code"},    {FLAGS, 0, "0-bit texels"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        dds file = make_header(4, 4, "DX10");
        file.words[DXGI] = 71;
        file.words[cases[i].word] = cases[i].value;
        assert_true(cook_fails_with(
            request_for(with_data(&file, NULL, 1000), (texture_settings){0}), cases[i].message));
    }
}

TEST(a_mangled_header_cooks_or_is_refused) {
    rng source = {2};
    uint32_t refused = 0, rounds = 600;
    for (uint32_t round = 0; round < rounds; round++) {
        dds file = make_header(1 + random_below(&source, 9), 1 + random_below(&source, 9),
                               round % 2 ? "DX10" : NULL);
        for (size_t i = MASKS; i < COUNT_OF(file.words); i++)
            if (i < MASKS + 4 || i > 36) file.words[i] = random_below(&source, ~0u);
        file.words[FLAGS] |= round % 2 ? 0 : 0x41;
        file.words[BITS] = 8 * random_below(&source, 6);
        file.words[DXGI] = random_below(&source, 120);
        file.words[MIPS] = random_below(&source, 5);
        ((uint8_t *)file.words)[random_below(&source, 148)] = (uint8_t)random_below(&source, 256);
        refused += cook_fails_with(request_for(with_data(&file, NULL, random_below(&source, 1500)),
                                               (texture_settings){AS(COLOR)}),
                                   "");
    }
    assert_in_range(refused, rounds / 10, rounds * 9 / 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plain_texels_follow_their_masks),
        cmocka_unit_test(floats_are_read),
        cmocka_unit_test(blocks_pass_through_untouched),
        cmocka_unit_test(a_cubemap_keeps_its_faces_and_mips),
        cmocka_unit_test(authored_mips_survive_encoding),
        cmocka_unit_test(impossible_headers_are_refused),
        cmocka_unit_test(a_mangled_header_cooks_or_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
