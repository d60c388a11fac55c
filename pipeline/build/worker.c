// The code that runs in a build's worker processes, and the setup message for spawned ones.
#include "pipeline/build/worker.h"

#include "pipeline/build/cooker.h"
#include "pipeline/build/worker_pool.h"
#include "pipeline/os/processes.h"

typedef struct asset_task {
    worker_state *state;
    const project_asset *item;
    build_result result;
} asset_task;

static void cook_and_install(job *work, void *context) {
    asset_task *task = context;
    task->result = cached_cook_asset(work, &task->state->session, task->item);
    if (task->result.failed || !task->state->out) return;
    // In reverse order, so that a model's textures are in place before the model is.
    for (uint32_t i = task->result.artifacts.count; i-- > 0;)
        outputs_install(work, task->state->out, &task->result.artifacts.items[i]);
}

bytes worker_build_asset(job *work, void *context, uint32_t asset_index) {
    worker_state *state = context;
    asset_task task = {.state = state, .item = &state->session.tree->assets.items[asset_index]};
    if (!job_run(work, cook_and_install, &task)) {
        // The result has no dependencies, because the source did not cause this error.
        task.result = (build_result){.failed = true, .diagnostics = work->diagnostics};
        if (work->out_of_memory)
            result_fail(work->memory, &task.result, DIAG_OUT_OF_MEMORY, task.item->name,
                        "out of memory");
    }
    serializer out = {.memory = work->memory};
    serialize_number(&out, state->session.store.saw_damage);
    serialize_number(&out, (uint64_t)state->session.store.write_error);
    result_write(&out, &task.result);
    return serializer_finish(&out);
}

bytes worker_write_setup(job *work, const build_state *build) {
    const build_settings *settings = build->settings;
    serializer out = {.memory = work->memory};
    serialize_number(&out, work->diagnostic_format);
    serialize_number(&out, build->run);
    serialize_string(&out, settings->cache);
    serialize_string(&out, settings->cache_only ? "" : settings->output);
    project_snapshot_write(&out, &build->snapshot);
    return serializer_finish(&out);
}

bool worker_main(job *work) {
    os_file channel = os_become_worker();
    if (channel < 0) return false;
    deserializer in = deserializer_begin(worker_receive_setup(work, channel));
    work->diagnostic_format = (diagnostic_format)deserialize_number(&in);
    uint64_t run = deserialize_number(&in);
    cache store = {.folder = deserialize_string(&in)};
    outputs out = outputs_at(deserialize_string(&in));
    project_snapshot snapshot = project_snapshot_read(&in, work->memory);
    if (!in.is_valid) return false;

    project tree = project_from_snapshot(work, &snapshot);
    work->diagnostics.count = 0; // the parent has reported them
    if (*out.folder) outputs_open_in_worker(work, &out);
    // The worker hashes its own code, since a library may have changed after the parent started.
    worker_state state = {
        {&tree, dependency_checker_make(work->memory, &tree), store, cooker_digest(work), run},
        *out.folder ? &out : NULL};
    worker_serve(work, channel, worker_build_asset, &state);
    outputs_close(&out);
    return true;
}
