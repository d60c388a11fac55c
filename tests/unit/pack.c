// Tests packs and the library: lossless round trips, reference counts, and rejection of damaged
// packs.
#include "tests/support/test.h"

#include "formats/container.h"
#include "formats/pack.h"
#include "pipeline/base/folder.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/write/pack.h"
#include "runtime/pack/predict.h"
#include "tests/support/models.h"

#include <kiln/library.h>

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char folder[] = "/tmp/kiln-pack-XXXXXX";

static const char *in_folder(job *work, const char *name) {
    return path_join(work->memory, folder, name);
}

static void write_bytes(job *work, const char *name, const void *data, size_t size) {
    file_write(work, in_folder(work, name), &(bytes){data, size}, 1);
}

// A bumpy grid with `side` squares a side, as the blob NAME.kiln in the folder.
static bytes cook_grid(job *work, const char *name, uint32_t side) {
    arena *memory = work->memory;
    string_list lines = {0};
    for (uint32_t y = 0; y <= side; y++)
        for (uint32_t x = 0; x <= side; x++)
            PUSH(memory, lines, string_format(memory, "v %u %u 0.%02u\n", x, y, (x + y) % 20));
    for (uint32_t y = 0; y < side; y++)
        for (uint32_t x = 0, at = y * (side + 1) + 1; x < side; x++, at++)
            PUSH(
                memory, lines,
                string_format(memory, "f %u %u %u %u\n", at, at + 1, at + side + 2, at + side + 1));
    const char *text = string_join(memory, lines.items, lines.count, "");
    write_bytes(work, "grid.obj", text, strlen(text));
    kiln_asset cooked = *cook_file(work, in_folder(work, "grid.obj"),
                                   side == 40 ? NULL : "no-shadow no-lods no-collision");
    write_bytes(work, string_format(memory, "%s.kiln", name), cooked.header, cooked.header->size);
    return (bytes){(const uint8_t *)cooked.header, cooked.header->size};
}

// Packs the blobs whose one-letter names are in `names`. A capital letter is stored uncompressed.
static bytes make_pack(job *work, const char *file, const char *names) {
    pack_input_list inputs = {0};
    for (; *names; names++) {
        const char *name = string_copy_part(work->memory, names, 1);
        pack_input input = {name, in_folder(work, string_format(work->memory, "%s.kiln", name)),
                            *name < 'a'};
        PUSH(work->memory, inputs, input);
    }
    write_pack(work, in_folder(work, file), inputs, &(pack_settings){.level = 1});
    return file_read(work, work->memory, in_folder(work, file));
}

static void assert_same_blob(const kiln_asset *asset, bytes wanted) {
    assert_int_equal(asset ? asset->header->size : 0, wanted.size);
    assert_memory_equal(asset ? asset->header : NULL, wanted.data, wanted.size);
}

TEST(every_codec_gives_back_the_same_bytes) {
    const bytes blobs[] = {cook_grid(work, "a", 40), cook_grid(work, "b", 260),
                           cook_grid(work, "C", 2)};
    bytes file = make_pack(work, "game.kpak", "abC");
    kiln_pack pack;
    assert_true(kiln_pack_read(file.data, file.size, &pack, NULL));
    kiln_library *library = kiln_library_create(NULL, NULL);
    assert_true(kiln_mount_memory(library, file.data, file.size, NULL));
    uint32_t codecs = 0;
    for (uint32_t i = 0; i < 2; i++) {
        const kiln_pack_entry *entry = kiln_pack_find(&pack, i ? "b" : "a");
        const kiln_pack_run *runs = (const kiln_pack_run *)kiln_pack_data(&pack, entry);
        for (uint32_t r = 0; r < entry->run_count; r++) {
            codecs |= 1u << runs[r].codec;
            if (runs[r].codec == KILN_CODEC_TRIANGLES) assert_int_equal(runs[r].stride, i ? 4 : 2);
        }
        assert_same_blob(kiln_acquire(library, i ? "b" : "a", NULL), blobs[i]);
    }
    assert_int_equal(codecs, (1 << KILN_CODEC_SHARED) - 1);
    const kiln_asset *stored = kiln_acquire(library, "C", NULL);
    assert_same_blob(stored, blobs[2]);
    assert_ptr_equal(stored->header, kiln_pack_data(&pack, pack.entries));
    kiln_library_destroy(library);
}

TEST(prediction_is_exact_for_any_triangles_and_lanes) {
    enum { VERTICES = 50, STRIDE = 12, TRIANGLES = 60 };
    rng source = {2};
    for (uint16_t bits = 8; bits <= 32; bits++) {
        uint16_t indices[3 * TRIANGLES];
        uint8_t vertices[VERTICES * STRIDE], decoded[VERTICES * STRIDE];
        // Some are degenerate or out of range, and some vertices are in none.
        for (size_t i = 0; i < COUNT_OF(indices); i++)
            indices[i] = (uint16_t)(35 + random_below(&source, 17));
        for (size_t i = 0; i < sizeof vertices; i++)
            vertices[i] = (uint8_t)random_below(&source, 256);
        kiln_predictor predictor = {{0, TRIANGLES, 2, bits},
                                    (const uint8_t *)indices,
                                    VERTICES,
                                    STRIDE,
                                    ALLOC(work->memory, uint8_t, VERTICES)};
        assert_true(kiln_predictor_is_valid(&predictor, sizeof indices));
        assert_false(kiln_predictor_is_valid(&predictor, sizeof indices - 1));
        uint8_t *errors = ALLOC(work->memory, uint8_t, kiln_residuals_size(&predictor));
        kiln_predict_residuals(&predictor, vertices, errors);
        memset(predictor.visited, 0, VERTICES);
        kiln_predict_vertices(&predictor, errors, decoded);
        assert_memory_equal(decoded, vertices, sizeof vertices);
    }
}

TEST(later_mounts_win_and_references_are_counted) {
    bytes first = cook_grid(work, "a", 1), other = cook_grid(work, "b", 2);
    make_pack(work, "game.kpak", "ab");
    bytes patched = cook_grid(work, "a", 3);
    make_pack(work, "patch.kpak", "a");
    bytes loose = cook_grid(work, "a", 4);

    kiln_library *library = kiln_library_create(NULL, NULL);
    assert_true(kiln_mount(library, in_folder(work, "game.kpak"), NULL));
    const kiln_asset *held = kiln_acquire(library, "a", NULL);
    assert_ptr_equal(kiln_acquire(library, "a.kiln", NULL), held);
    assert_true(kiln_mount(library, in_folder(work, "patch.kpak"), NULL));
    assert_same_blob(kiln_acquire(library, "a", NULL), patched);
    assert_same_blob(kiln_acquire(library, "b", NULL), other);
    assert_true(kiln_mount(library, folder, NULL));
    assert_same_blob(kiln_acquire(library, "a", NULL), loose);
    kiln_drop(library, held);
    assert_int_equal(kiln_library_open_count(library), 4);
    assert_same_blob(held, first);
    kiln_drop(library, held);
    assert_int_equal(kiln_library_open_count(library), 3);

    const char *const wrong[] = {"", "/a", "./a", "x//a", "x/../a", "..", "..\\a", "a/"};
    kiln_error error;
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        assert_null(kiln_acquire(library, wrong[i], &error));
        assert_int_equal(error.code, KILN_ERROR_ARGUMENT);
    }
    assert_null(kiln_acquire(library, "...", &error));
    assert_int_equal(error.code, KILN_ERROR_NOT_FOUND);
    assert_false(kiln_library_is_stale(library));
    cook_grid(work, "a", 5);
    assert_true(kiln_library_is_stale(library));
    kiln_library_destroy(library);
}

// Whether the pack mounts and all its assets open. It is first copied to a block of exactly its
// size, so that a sanitizer sees any read past its end.
static bool opens_every_asset(job *work, bytes file, const kiln_library_options *options) {
    void *copy = arena_copy(work->memory, file.data, file.size, 1);
    kiln_library *library = kiln_library_create(options, NULL);
    bool opens = library && kiln_mount_memory(library, copy, file.size, NULL);
    for (size_t i = 0; opens && kiln_library_name(library, i); i++)
        opens = kiln_acquire(library, kiln_library_name(library, i), NULL);
    kiln_library_destroy(library);
    arena_free(work->memory, copy);
    return opens;
}

TEST(every_truncation_and_changed_byte_is_detected) {
    cook_grid(work, "a", 12);
    cook_grid(work, "B", 1);
    bytes file = make_pack(work, "game.kpak", "aB");
    const kiln_library_options options = {.verify = true};
    assert_true(opens_every_asset(work, file, &options));
    assert_false(opens_every_asset(work, file, &(kiln_library_options){.max_unpacked_size = 100}));
    for (size_t at = 0; at < file.size; at++) {
        assert_false(opens_every_asset(work, (bytes){file.data, at}, &options));
        ((uint8_t *)file.data)[at] ^= 0x10;
        assert_false(opens_every_asset(work, file, &options));
        ((uint8_t *)file.data)[at] ^= 0x10;
    }
}

TEST(damage_with_recomputed_checksums_is_rejected_or_harmless) {
    cook_grid(work, "a", 12);
    bytes file = make_pack(work, "game.kpak", "a");
    const kiln_pack_entry *original =
        (const kiln_pack_entry *)(file.data + sizeof(kiln_pack_header));
    rng source = {1};
    uint32_t refused = 0, tries = 20000;
    for (uint32_t i = 0; i < tries; i++) {
        uint8_t *copy = COPY(work->memory, file.data, file.size);
        // Half the time in the index and the table of runs.
        size_t span =
            i % 2 ? file.size : original->offset + original->run_count * sizeof(kiln_pack_run);
        copy[random_below(&source, (uint32_t)span)] ^= (uint8_t)(1 + random_below(&source, 255));
        kiln_pack_header *header = (kiln_pack_header *)copy;
        kiln_pack_entry *entry = (kiln_pack_entry *)(header + 1);
        entry->checksum = kiln_checksum(copy + original->offset, original->stored_size);
        header->index_checksum = kiln_checksum(entry, sizeof *entry + sizeof "a");
        header->checksum = kiln_checksum(header, offsetof(kiln_pack_header, checksum));
        refused += !opens_every_asset(work, (bytes){copy, file.size}, NULL);
        arena_free(work->memory, copy);
    }
    assert_in_range(refused, tries / 2, tries - 1);
}

// Cooks the same noise under the given name, as the blob NAME.kiln in the folder.
static bytes cook_noise(job *work, const char *name) {
    enum { SIDE = 80, HEADER_SIZE = 18 };
    uint8_t tga[HEADER_SIZE + 3 * SIDE * SIDE] = {[2] = 2, [12] = SIDE, [14] = SIDE, [16] = 24};
    rng source = {3};
    for (size_t i = HEADER_SIZE; i < sizeof tga; i++) tga[i] = (uint8_t)random_below(&source, 16);
    const char *file = string_format(work->memory, "%s.tga", name);
    write_bytes(work, file, tga, sizeof tga);
    const kiln_header *cooked = cook_file(work, in_folder(work, file), "no-compression")->header;
    write_bytes(work, string_format(work->memory, "%s.kiln", name), cooked, cooked->size);
    return (bytes){(const uint8_t *)cooked, cooked->size};
}

// Changes the shared run of a pack's last entry, and returns whether the pack still opens.
static bool opens_with_shared_run(job *work, bytes file, kiln_pack_shared shared) {
    uint8_t *copy = COPY(work->memory, file.data, file.size);
    kiln_pack_header *header = (kiln_pack_header *)copy;
    kiln_pack_entry *entries = (kiln_pack_entry *)(header + 1),
                    *last = &entries[header->entry_count - 1];
    const kiln_pack_run *run = (const kiln_pack_run *)(copy + last->offset);
    uint8_t *frame = copy + last->offset + last->run_count * sizeof *run;
    for (; run->codec != KILN_CODEC_SHARED; run++) frame += run->stored_size;
    memcpy(frame, &shared, sizeof shared);
    last->checksum = kiln_checksum(copy + last->offset, last->stored_size);
    header->index_checksum =
        kiln_checksum(entries, header->entry_count * sizeof *entries + header->names_size);
    header->checksum = kiln_checksum(header, offsetof(kiln_pack_header, checksum));
    return opens_every_asset(work, (bytes){copy, file.size}, NULL);
}

TEST(equal_texels_come_from_a_stored_or_a_compressed_entry) {
    cook_noise(work, "A"), cook_noise(work, "a"), cook_noise(work, "b");
    bytes wanted = cook_noise(work, "c");
    for (int is_stored = 0; is_stored < 2; is_stored++) {
        bytes file = make_pack(work, "game.kpak", is_stored ? "Abc" : "abc");
        assert_true(file.size < wanted.size * 11 / 10);
        kiln_library *library = kiln_library_create(NULL, NULL);
        assert_true(kiln_mount_memory(library, file.data, file.size, NULL));
        assert_same_blob(kiln_acquire(library, "c", NULL), wanted);
        kiln_library_destroy(library);

        assert_true(opens_with_shared_run(work, file, (kiln_pack_shared){0}));
        const kiln_pack_shared wrong[] = {{.entry = 1},
                                          {.entry = 2},
                                          {.entry = UINT32_MAX},
                                          {.offset = wanted.size - 1},
                                          {.offset = UINT64_MAX}};
        for (size_t i = 0; i < COUNT_OF(wrong); i++)
            assert_false(opens_with_shared_run(work, file, wrong[i]));
    }
}

static void remove_folder(job *work) {
    string_list names = folder_list(work->memory, folder);
    EACH(const char *, name, names) {
        unlink(in_folder(work, *name));
    }
    rmdir(folder);
}

static int tear_down(void **state) {
    (void)state;
    run_as_job(remove_folder);
    return 0;
}

int main(void) {
    if (!mkdtemp(folder)) return EXIT_FAILURE;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_codec_gives_back_the_same_bytes),
        cmocka_unit_test(prediction_is_exact_for_any_triangles_and_lanes),
        cmocka_unit_test(later_mounts_win_and_references_are_counted),
        cmocka_unit_test(every_truncation_and_changed_byte_is_detected),
        cmocka_unit_test(damage_with_recomputed_checksums_is_rejected_or_harmless),
        cmocka_unit_test(equal_texels_come_from_a_stored_or_a_compressed_entry),
    };
    return cmocka_run_group_tests(tests, NULL, tear_down);
}
