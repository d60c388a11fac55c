// What a host program relies on: its own file system, a shared thread pool, progress and
// cancellation.
#include "tests/support/test.h"

#include "pipeline/base/folder.h"
#include "pipeline/base/memory_files.h"
#include "pipeline/base/parallel.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/base/thread_pool.h"
#include "pipeline/cook/cook.h"
#include "pipeline/os/system.h"
#include "pipeline/os/threads.h"
#include "tests/support/scratch.h"

#include <string.h>

// This folder exists only in memory, so a read that bypasses the file system fails.
#define MEMORY_FOLDER "no-such-folder/art"

static bytes text_bytes(const char *text) { return (bytes){(const uint8_t *)text, strlen(text)}; }

static bytes make_tga(job *work, uint8_t side) {
    size_t size = 18 + (size_t)3 * side * side;
    uint8_t *data = ALLOC(work->memory, uint8_t, size);
    data[2] = 2;
    data[12] = data[14] = side;
    data[16] = 24;
    rng source = {side};
    for (size_t i = 18; i < size; i++) data[i] = (uint8_t)random_below(&source, 256);
    return (bytes){data, size};
}

static bytes make_grid_obj(job *work, int side) {
    string_list lines = {0};
    PUSH(work->memory, lines, "mtllib grid.mtl\nusemtl paint\n");
    for (int y = 0; y < side; y++)
        for (int x = 0; x < side; x++)
            PUSH(work->memory, lines,
                 string_format(work->memory, "v %d %d 0.0%d\nvt 0.%02d 0.%02d\n", x, y, x * y % 7,
                               x, y));
    for (int v = 1; v < side * (side - 1); v++)
        if (v % side)
            PUSH(work->memory, lines,
                 string_format(work->memory, "f %d/%d %d/%d %d/%d %d/%d\n", v, v, v + 1, v + 1,
                               v + side + 1, v + side + 1, v + side, v + side));
    return text_bytes(string_join(work->memory, lines.items, lines.count, ""));
}

// An OBJ model, with a texture that its material names in the wrong case, and a normal map that
// only a folder listing finds. With `on_disk`, the files are also written to the scratch folder.
static memory_files *make_model_files(job *work, bool on_disk) {
    const char *names[] = {"grid.obj", "grid.mtl", "maps/paint.tga", "maps/paint_normal.tga"};
    bytes contents[] = {make_grid_obj(work, 12),
                        text_bytes("newmtl paint\nKd 1 1 1\nmap_Kd ./maps/PAINT.tga\n"),
                        make_tga(work, 128), make_tga(work, 16)};
    memory_files *files = memory_files_create(work->memory);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        memory_files_add(files, path_join(work->memory, MEMORY_FOLDER, names[i]), contents[i]);
        if (on_disk) file_write(work, scratch_path(work, names[i]), &contents[i], 1);
    }
    return files;
}

typedef struct cook_run {
    const char *path;
    uint32_t threads;
    bool succeeded, was_cancelled;
    job_host host;
    digest blob;
    size_t texture_count, diagnostic_count;
} cook_run;

static void cook_source(job *work, void *context) {
    cook_run *run = context;
    kiln_asset asset = cook_in_memory(work, &(cook_request){.sources = {&run->path, 1, 1}});
    run->blob = digest_of(asset.header, asset.header->size);
    run->texture_count = asset.textures.count;
}

static void run_cook(void *context) {
    cook_run *run = context;
    job work;
    job_begin(&work, run->path, run->threads);
    work.host = run->host;
    run->succeeded = job_run(&work, cook_source, run);
    run->was_cancelled = work.was_cancelled && LAST(work.diagnostics).code == DIAG_CANCELLED;
    run->diagnostic_count = work.diagnostics.count;
    job_end(&work);
}

TEST(a_textured_model_cooks_from_memory_as_from_disk) {
    memory_files *files = make_model_files(work, true);
    cook_run disk = {.path = scratch_path(work, "grid.obj"), .threads = 1},
             memory = {MEMORY_FOLDER "/grid.obj", 1, .host = {.files = &files->system}};
    run_cook(&disk);
    run_cook(&memory);
    assert_true(disk.succeeded && memory.succeeded);
    assert_int_equal(memory.texture_count, 2);
    assert_int_equal(memory.diagnostic_count, 0);
    assert_true(digest_equal(disk.blob, memory.blob));

    // The disk is not a fallback.
    disk.host = memory.host;
    run_cook(&disk);
    assert_false(disk.succeeded);
}

TEST(memory_files_have_folders_and_relative_paths) {
    memory_files *files = memory_files_create(work->memory);
    memory_files_add(files, "a/b/one", text_bytes("old"));
    memory_files_add(files, "./a//b/one", text_bytes("new"));
    memory_files_add(files, "a/two", text_bytes("2"));
    work->host.files = &files->system;
    assert_string_equal(file_read(work, work->memory, "a/../a/b/one").data, "new");
    assert_false(file_exists(work, "a/b"));
    string_list names = folder_list(work->memory, "a/");
    assert_string_equal(string_join(work->memory, names.items, names.count, ","), "b,two");
    assert_int_equal(folder_list(work->memory, "").count, 1);
    const char *paths[][2] = {{"a/./b/../c/", "a/c"},
                              {"../../a/../..", "../../.."},
                              {"/../a//b", "/a/b"},
                              {"a/..", ""},
                              {"/a/..", "/"},
                              {"../a/b/..", "../a"},
                              {"", ""}};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        assert_string_equal(file_canonical_path(work, paths[i][0]), paths[i][1]);
}

TEST(jobs_that_share_a_pool_cook_the_same_bytes) {
    job_host host = {.files = &make_model_files(work, false)->system};
    cook_run serial = {MEMORY_FOLDER "/grid.obj", 1, .host = host}, runs[4];
    run_cook(&serial);
    host.pool = thread_pool_create(3);
    os_thread *threads[COUNT_OF(runs)];
    for (uint32_t i = 0; i < COUNT_OF(runs); i++) {
        runs[i] = (cook_run){serial.path, 2 + 3 * i, .host = host};
        threads[i] = os_thread_start(run_cook, &runs[i]);
    }
    for (size_t i = 0; i < COUNT_OF(runs); i++) os_thread_join(threads[i]);
    thread_pool_destroy(host.pool);
    for (size_t i = 0; i < COUNT_OF(runs); i++)
        assert_true(runs[i].succeeded && digest_equal(runs[i].blob, serial.blob));
}

enum { BRANCHES = 4, LEAF_ITEMS = 50 };

typedef struct nested_loop {
    uint32_t depth;
    atomic_uint *item_count, *thread_count;
} nested_loop;

static void count_items(void *context, size_t first, size_t end) {
    static _Thread_local bool is_counted;
    const nested_loop *loop = context;
    *loop->item_count += (unsigned)(end - first);
    *loop->thread_count += !is_counted;
    is_counted = true;
}

static void run_nested_task(job *task, void *context, size_t index) {
    (void)index;
    nested_loop inner = *(const nested_loop *)context;
    if (inner.depth--)
        parallel_jobs(task, BRANCHES, run_nested_task, &inner);
    else
        parallel_for(task, LEAF_ITEMS, 3, count_items, &inner);
}

TEST(nested_loops_run_every_item_once_on_the_same_few_threads) {
    atomic_uint item_count = 0, thread_count = 0;
    work->threads = 3;
    for (int round = 0; round < 20; round++)
        run_nested_task(work, &(nested_loop){4, &item_count, &thread_count}, 0);
    assert_int_equal(item_count, 20 * 256 * LEAF_ITEMS);
    assert_in_range(thread_count, 1, 3);
}

// Returns only when two threads are in it at once.
static void wait_for_partner(void *context, size_t first, size_t end) {
    (void)first, (void)end;
    atomic_uint *arrivals = context;
    for (++*arrivals; *arrivals < 2;) os_sleep(0.001);
}

static void run_uneven_task(job *task, void *context, size_t index) {
    atomic_uint *arrivals = context;
    wait_for_partner(&arrivals[0], 0, 0);
    if (index == 1) parallel_for(task, 2, 1, wait_for_partner, &arrivals[1]);
}

TEST(a_thread_that_has_finished_helps_with_a_nested_loop) {
    atomic_uint arrivals[2] = {0, 0};
    work->threads = 2;
    parallel_jobs(work, 2, run_uneven_task, arrivals);
    assert_int_equal(arrivals[1], 2);
}

typedef struct observer {
    atomic_size_t poll_count, item_count;
    size_t cancel_at; // the one poll that returns true
    char steps[256];
    uint64_t done, total;
} observer;

static bool cancel_at_poll(void *context) {
    observer *self = context;
    return self->poll_count++ == self->cancel_at;
}

static void record_progress(void *context, const job_progress *progress) {
    observer *self = context;
    assert_true(progress->done <= progress->total);
    self->done = progress->done;
    self->total = progress->total;
    size_t length = strlen(self->steps);
    if (!strstr(self->steps, progress->step))
        snprintf(self->steps + length, sizeof self->steps - length, "%s ", progress->step);
}

static void count_observed_items(void *context, size_t first, size_t end) {
    ((observer *)context)->item_count += end - first;
}

static void run_long_loop(job *work, void *context) {
    parallel_for(work, 1000, 7, count_observed_items, context);
}

TEST(progress_names_the_steps_and_counts_to_the_total) {
    static observer seen;
    job_host host = {&make_model_files(work, false)->system, .on_progress = record_progress,
                     .context = &seen};
    run_cook(&(cook_run){MEMORY_FOLDER "/grid.obj", 1, .host = host});
    const char *steps[] = {"import", "meshes", "LODs", "collision", "texture"};
    for (size_t i = 0; i < COUNT_OF(steps); i++) assert_non_null(strstr(seen.steps, steps[i]));
    work->threads = 1;
    work->host = host;
    run_long_loop(work, &seen);
    assert_true(seen.done == 1000 && seen.total == 1000);
}

TEST(a_cancelled_loop_starts_no_further_range) {
    observer seen = {.cancel_at = 5};
    job loop;
    job_begin(&loop, "loop", 1);
    loop.host = (job_host){.should_cancel = cancel_at_poll, .context = &seen};
    assert_false(job_run(&loop, run_long_loop, &seen));
    assert_true(loop.was_cancelled);
    assert_int_equal(seen.item_count, 5 * 7);
    job_end(&loop);
}

// Cancels a cook at polls spread over its whole length. LeakSanitizer checks that nothing leaks.
static void cancel_throughout(const char *path, const file_system *files, size_t trials) {
    observer seen = {.cancel_at = SIZE_MAX};
    cook_run run = {path, 1, .host = {files, .should_cancel = cancel_at_poll, .context = &seen}};
    run_cook(&run);
    assert_true(run.succeeded);
    size_t poll_count = seen.poll_count;
    assert_true(poll_count > trials);
    for (size_t trial = 0; trial < trials; trial++) {
        seen.poll_count = 0;
        seen.cancel_at = poll_count * trial / trials;
        run.threads = trial % 2 ? 3 : 1;
        run_cook(&run);
        assert_true(!run.succeeded && run.was_cancelled);
    }
}

TEST(a_cook_can_be_cancelled_at_any_point) {
    cancel_throughout(MEMORY_FOLDER "/grid.obj", &make_model_files(work, false)->system, 100);
    // A cook recovers from the failure of a clip beside an md5 mesh, but not from cancellation.
    memory_files *md5 = memory_files_create(work->memory);
    memory_files_add(md5, "a.md5mesh",
                     text_bytes("MD5Version 10 numJoints 1 numMeshes 1\n"
                                "joints { \"root\" -1 ( 0 0 0 ) ( 0 0 0 ) }\n"
                                "mesh { shader \"\" numverts 3 vert 0 ( 0 0 ) 0 1\n"
                                "vert 1 ( 1 0 ) 1 1 vert 2 ( 0 1 ) 2 1 numtris 1 tri 0 0 1 2\n"
                                "numweights 3 weight 0 0 1 ( 0 0 0 ) weight 1 0 1 ( 1 0 0 )\n"
                                "weight 2 0 1 ( 0 1 0 ) }\n"));
    memory_files_add(md5, "broken.md5anim", text_bytes("MD5Version 10 numFrames x"));
    cancel_throughout("a.md5mesh", &md5->system, 200);
    const char *sources[] = {"crypt/key.fbx", "crypt/torch.x", "effects/motes.effect.yaml",
                             "interface/kiln_sans.ttf", "sounds/engine.ogg"};
    for (size_t i = 0; i < COUNT_OF(sources); i++)
        cancel_throughout(path_join(work->memory, PROJECT_FOLDER "/assets_src", sources[i]), NULL,
                          6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_textured_model_cooks_from_memory_as_from_disk),
        cmocka_unit_test(memory_files_have_folders_and_relative_paths),
        cmocka_unit_test(jobs_that_share_a_pool_cook_the_same_bytes),
        cmocka_unit_test(nested_loops_run_every_item_once_on_the_same_few_threads),
        cmocka_unit_test(a_thread_that_has_finished_helps_with_a_nested_loop),
        cmocka_unit_test(progress_names_the_steps_and_counts_to_the_total),
        cmocka_unit_test(a_cancelled_loop_starts_no_further_range),
        cmocka_unit_test(a_cook_can_be_cancelled_at_any_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
