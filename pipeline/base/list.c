// The functions behind the macros of list.h.
#include "pipeline/base/list.h"

#include "pipeline/base/job.h"

#include <string.h>

void *list_grow(arena *memory, void *items, uint32_t count, uint32_t *capacity, size_t extra,
                size_t size) {
    const uint64_t max_count = UINT32_MAX - 1;
    if (extra > max_count - count)
        job_fail(memory->owner, DIAG_LIMIT_EXCEEDED, in_file(memory->owner->path),
                 "too large: one array would need over 4 billion items or bytes");
    uint64_t wanted = (uint64_t)count + count / 2 + 4;
    if (wanted < count + extra) wanted = count + extra;
    if (wanted > max_count) wanted = max_count;
    items = arena_resize(memory, items, (size_t)wanted, size);
    *capacity = (uint32_t)wanted;
    return items;
}

uint32_t list_fill(void *items, uint32_t *count, const void *source, size_t extra, size_t size) {
    uint32_t first = *count;
    char *end = (char *)items + first * size;
    if (source)
        memcpy(end, source, extra * size);
    else
        memset(end, 0, extra * size);
    *count += (uint32_t)extra;
    return first;
}
