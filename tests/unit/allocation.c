// Makes each allocation of libkiln and libkiln-pack fail in turn. The call must report the error,
// leak nothing, and succeed when it is repeated.
#include "tests/support/scratch.h"

#include "pipeline/base/string.h"
#include "pipeline/write/pack.h"

#include <kiln/library.h>
#include <kiln/shared_clips.h>
#include <kiln/sound.h>
#include <kiln/world.h>

#include <stdlib.h>

// More assets than a library's initial capacity.
enum { ASSETS = 18 };

typedef struct allocation_log {
    int failing;  // the index of the allocation that fails
    int asked;    // allocations so far
    int live;     // those that are not yet released
    int reported; // out-of-memory errors that calls have returned
    kiln_error error;
} allocation_log;

static void *allocate(void *context, size_t size) {
    allocation_log *counts = context;
    if (counts->asked++ == counts->failing) return NULL;
    counts->live++;
    return malloc(size);
}

static void release(void *context, void *memory) {
    ((allocation_log *)context)->live--;
    free(memory);
}

static void record_failure(allocation_log *counts) {
    assert_int_equal(counts->error.code, KILN_ERROR_MEMORY);
    assert_int_equal(++counts->reported, 1);
}

// Repeats a call until it succeeds, checking that it fails at most once, for lack of memory.
#define RETRY(counts, call)                                                                        \
    while (!(call)) record_failure(counts)

// Runs `use` with its first allocation failing, then its second, and so on. Returns how many
// allocations it makes.
static int fail_each_allocation(job *work, void (*use)(job *work, kiln_allocator allocator,
                                                       allocation_log *counts)) {
    for (int failing = 0;; failing++) {
        allocation_log counts = {.failing = failing};
        use(work, (kiln_allocator){allocate, release, &counts}, &counts);
        assert_int_equal(counts.live, 0);
        assert_int_equal(counts.reported, counts.asked > failing);
        if (!counts.reported) return failing;
    }
}

static const char *write_ball(job *work, const char *name) {
    soup ball = {0};
    soup_ball(work, &ball, 2, 1, 0);
    const kiln_header *header = cook_soup(work, ball, NULL)->header;
    return scratch_file(work, name, header, header->size);
}

static void use_core(job *work, kiln_allocator allocator, allocation_log *counts) {
    const char *path = scratch_path(work, "ball.kiln");
    kiln_open_options options = {.allocator = allocator, .verify = true};
    kiln_error *error = &counts->error;
    kiln_asset *mapped, *in_memory_asset;
    kiln_world *world;
    kiln_mixer *mixer;
    RETRY(counts, mapped = kiln_open(path, &options, error));
    RETRY(counts, in_memory_asset =
                      kiln_open_memory(mapped->header, mapped->header->size, &options, error));
    RETRY(counts, world = kiln_world_create(&(kiln_world_options){.allocator = allocator}, error));
    RETRY(counts, mixer = kiln_mixer_create(&(kiln_mixer_options){.allocator = allocator}, error));
    kiln_body body = kiln_world_add(world, &(kiln_body_options){.asset = in_memory_asset}, error);
    kiln_asset *bound;
    kiln_bind_options bind_options = {.allocator = allocator};
    RETRY(counts, bound = kiln_bind_clips(mapped, NULL, 0, &bind_options, error));
    kiln_close(bound);
    assert_non_null(kiln_world_collider(world, body));
    kiln_mixer_destroy(mixer);
    kiln_world_destroy(world);
    kiln_close(in_memory_asset);
    kiln_close(mapped);
}

TEST(in_libkiln) {
    write_ball(work, "ball.kiln");
    assert_int_equal(fail_each_allocation(work, use_core), 6);
}

static void use_library(job *work, kiln_allocator allocator, allocation_log *counts) {
    const char *pack = scratch_path(work, "game.kpak");
    bytes in_memory = file_read(work, work->memory, pack);
    kiln_error *error = &counts->error;
    for (int copies = 0; copies < 2; copies++) {
        kiln_library_options options = {.allocator = allocator, .copy_files = copies};
        kiln_library *library;
        RETRY(counts, library = kiln_library_create(&options, error));
        RETRY(counts, kiln_mount(library, scratch_path(work, "."), error));
        RETRY(counts, kiln_mount_memory(library, in_memory.data, in_memory.size, error));
        RETRY(counts, kiln_mount(library, pack, error));
        for (size_t i = 0; i < ASSETS; i++)
            RETRY(counts, kiln_acquire(library, kiln_library_name(library, i), error));
        RETRY(counts, kiln_acquire(library, "ball", error));
        RETRY(counts, kiln_acquire_file(library, scratch_path(work, "other.kiln"), error));
        assert_int_equal(kiln_library_open_count(library), ASSETS + 2);
        kiln_library_destroy(library);
    }
}

TEST(in_a_library_of_packs_and_folders) {
    const char *path = write_ball(work, "ball.kiln");
    write_ball(work, "other.kiln");
    pack_input_list inputs = {0};
    for (int i = 0; i < ASSETS; i++) {
        pack_input input = {string_format(work->memory, "ball%d", i), path, i % 2};
        PUSH(work->memory, inputs, input);
    }
    write_pack(work, scratch_path(work, "game.kpak"), inputs, &(pack_settings){.level = 1});
    assert_true(fail_each_allocation(work, use_library) > 2 * ASSETS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(in_libkiln),
        cmocka_unit_test(in_a_library_of_packs_and_folders),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
