// Turns the failure of an optional asset into a warning.
#include "pipeline/build/optional_assets.h"

#include "pipeline/base/string.h"

void fail_or_skip_task(arena *memory, build_state *build, build_task *task) {
    build_result *result = &task->result;
    // An asset whose blob could not be written was cooked, and would be missing from the output.
    if (!task->item->is_optional || result_has_code(result, DIAG_CANNOT_WRITE)) {
        task->status = TASK_FAILED;
        return;
    }
    task->status = TASK_SKIPPED;
    EACH(diagnostic, entry, result->diagnostics) {
        if (entry->severity != SEVERITY_ERROR) continue;
        entry->severity = SEVERITY_WARNING;
        bool is_in_source = string_equal(entry->where.path, task->item->name);
        entry->message =
            string_format(memory, "%s is skipped, because it cannot be cooked: %s",
                          is_in_source ? "this file" : task->item->name, entry->message);
    }
    // A result with no dependencies is retried by the next build. A kill from outside calls for
    // that.
    if (result_has_code(result, DIAG_WORKER_KILLED))
        result->dependencies.count = 0;
    else if (!result->dependencies.count)
        PUSH(memory, result->dependencies,
             dependency_query(&build->checker, DEPENDS_ON_CONTENT, task->item->name));
}

const char *describe_skipped_settings(arena *memory, const build_state *build,
                                      const project_asset *item) {
    return string_format(memory, "%stime-limit=%g\nmemory-limit=%u\n", item->settings->text,
                         build->settings->limits.seconds, build->settings->limits.mebibytes);
}
