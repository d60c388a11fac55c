// Each allocation of libkiln and libkiln-pack fails in turn. The call says so, nothing leaks, and
// the same call then succeeds.
#include "tests/support/scratch.h"

#include "pipeline/base/string.h"
#include "pipeline/write/pack.h"

#include <kiln/library.h>
#include <kiln/sound.h>
#include <kiln/world.h>

#include <stdlib.h>

// More than a library has room for at first.
enum { ASSETS = 18 };

typedef struct ledger {
    int failing, asked, live, reported;
    kiln_error error;
} ledger;

static void *allocate(void *context, size_t size) {
    ledger *book = context;
    if (book->asked++ == book->failing) return NULL;
    book->live++;
    return malloc(size);
}

static void release(void *context, void *memory) {
    ((ledger *)context)->live--;
    free(memory);
}

static void note_failure(ledger *book) {
    assert_int_equal(book->error.code, KILN_ERROR_MEMORY);
    assert_int_equal(++book->reported, 1);
}

#define INSIST(book, call)                                                                         \
    while (!(call)) note_failure(book)

// Returns how many allocations `use` makes.
static int fail_each(job *work, void (*use)(job *work, kiln_allocator allocator, ledger *book)) {
    for (int failing = 0;; failing++) {
        ledger book = {.failing = failing};
        use(work, (kiln_allocator){allocate, release, &book}, &book);
        assert_int_equal(book.live, 0);
        assert_int_equal(book.reported, book.asked > failing);
        if (!book.reported) return failing;
    }
}

static const char *write_ball(job *work, const char *name) {
    soup ball = {0};
    soup_ball(work, &ball, 2, 1, 0);
    const kiln_header *header = cook_soup(work, ball, NULL)->header;
    return scratch_file(work, name, header, header->size);
}

static void use_core(job *work, kiln_allocator allocator, ledger *book) {
    const char *path = scratch_path(work, "ball.kiln");
    kiln_open_options options = {.allocator = allocator, .verify = true};
    kiln_error *error = &book->error;
    kiln_asset *mapped, *given;
    kiln_world *world;
    kiln_mixer *mixer;
    INSIST(book, mapped = kiln_open(path, &options, error));
    INSIST(book, given = kiln_open_memory(mapped->header, mapped->header->size, &options, error));
    INSIST(book, world = kiln_world_create(&(kiln_world_options){.allocator = allocator}, error));
    INSIST(book, mixer = kiln_mixer_create(&(kiln_mixer_options){.allocator = allocator}, error));
    kiln_body body = kiln_world_add(world, &(kiln_body_options){.asset = given}, error);
    assert_non_null(kiln_world_collider(world, body));
    kiln_mixer_destroy(mixer);
    kiln_world_destroy(world);
    kiln_close(given);
    kiln_close(mapped);
}

TEST(in_libkiln) {
    write_ball(work, "ball.kiln");
    assert_int_equal(fail_each(work, use_core), 4);
}

static void use_library(job *work, kiln_allocator allocator, ledger *book) {
    const char *pack = scratch_path(work, "game.kpak");
    bytes in_memory = file_read(work, work->memory, pack);
    kiln_error *error = &book->error;
    for (int copies = 0; copies < 2; copies++) {
        kiln_library_options options = {.allocator = allocator, .copy_files = copies};
        kiln_library *library;
        INSIST(book, library = kiln_library_create(&options, error));
        INSIST(book, kiln_mount(library, scratch_path(work, "."), error));
        INSIST(book, kiln_mount_memory(library, in_memory.data, in_memory.size, error));
        INSIST(book, kiln_mount(library, pack, error));
        for (size_t i = 0; i < ASSETS; i++)
            INSIST(book, kiln_acquire(library, kiln_library_name(library, i), error));
        INSIST(book, kiln_acquire(library, "ball", error));
        INSIST(book, kiln_acquire_file(library, scratch_path(work, "other.kiln"), error));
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
    assert_true(fail_each(work, use_library) > 2 * ASSETS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(in_libkiln),
        cmocka_unit_test(in_a_library_of_packs_and_folders),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
