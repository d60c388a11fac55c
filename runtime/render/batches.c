// Sorting a pass's entries, and drawing each run of like ones with one call.
#include "runtime/render/renderer.h"

#include <string.h>

entry *kiln_add_entry(kiln_renderer *renderer, uint64_t major, uint64_t minor) {
    if (!QUEUE_RESERVE(renderer, renderer->entries, 1) ||
        !QUEUE_RESERVE(renderer, renderer->ranks, 1))
        return NULL;
    renderer->ranks.items[renderer->ranks.count++] = (rank){major, minor, renderer->entries.count};
    return &renderer->entries.items[renderer->entries.count++];
}

// The bits of a float that is not negative sort as it does.
uint32_t kiln_distance_rank(float distance) {
    uint32_t bits;
    distance = kiln_max(distance, 0);
    memcpy(&bits, &distance, sizeof bits);
    return bits;
}

static bool comes_before(const rank *a, const rank *b) {
    return a->major != b->major ? a->major < b->major : a->minor < b->minor;
}

// A merge sort: it keeps equals in their order, and qsort may allocate. Returns the sorted array.
static const rank *sort(rank *from, rank *to, size_t count) {
    for (size_t width = 1; width < count; width *= 2) {
        for (size_t start = 0; start < count; start += 2 * width) {
            size_t middle = start + width < count ? start + width : count;
            size_t end = middle + width < count ? middle + width : count;
            for (size_t left = start, right = middle, at = start; at < end; at++)
                to[at] =
                    from[left == middle || (right < end && comes_before(&from[right], &from[left]))
                             ? right++
                             : left++];
        }
        rank *sorted = to;
        to = from;
        from = sorted;
    }
    return from;
}

static bool are_alike(const entry *a, const entry *b) {
    return a->draw == b->draw && a->thing == b->thing && a->material == b->material &&
           a->variety == b->variety;
}

static void draw_ranks(kiln_renderer *renderer, const pass *how, const rank *ranks, size_t count) {
    const entry *entries = renderer->entries.items;
    instance_rows *rows = renderer->sorted_rows.items;
    for (size_t i = 0; i < count; i++) rows[i] = entries[ranks[i].entry].rows;
    kiln_fill_buffer(&renderer->gl, renderer->instances.buffer, rows, count * sizeof *rows);
    kiln_bind_texture(&renderer->state, UNIT_INSTANCES, GL_TEXTURE_BUFFER,
                      renderer->instances.texture);
    for (size_t start = 0, end; start < count; start = end) {
        const entry *first = &entries[ranks[start].entry];
        for (end = start + 1; end < count && are_alike(first, &entries[ranks[end].entry]);) end++;
        first->draw(renderer, how, first, (GLint)start, (GLsizei)(end - start));
    }
}

void kiln_draw_entries(kiln_renderer *renderer, const pass *how) {
    size_t count = renderer->ranks.count;
    size_t most = renderer->device.max_buffer_texels / (sizeof(instance_rows) / sizeof(kiln_vec4));
    renderer->ranks.count = renderer->entries.count = 0;
    if (count == 0 || !QUEUE_RESERVE(renderer, renderer->spare_ranks, count) ||
        !QUEUE_RESERVE(renderer, renderer->sorted_rows, count))
        return;
    const rank *ranks = sort(renderer->ranks.items, renderer->spare_ranks.items, count);
    for (size_t done = 0; done < count; done += most)
        draw_ranks(renderer, how, ranks + done, count - done < most ? count - done : most);
}

void kiln_draw_call(kiln_renderer *renderer, GLenum mode, size_t count, uint32_t index_size,
                    size_t offset, GLsizei instances) {
    if (index_size)
        renderer->gl.DrawElementsInstanced(mode, (GLsizei)count,
                                           index_size == 2 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT,
                                           buffer_offset(offset), instances);
    else
        renderer->gl.DrawArraysInstanced(mode, 0, (GLsizei)count, instances);
    size_t triangles = mode == GL_TRIANGLES ? count / 3 : mode == GL_TRIANGLE_STRIP ? count - 2 : 0;
    renderer->counts.draw_calls++;
    renderer->counts.instances += (uint32_t)instances;
    renderer->counts.triangles += triangles * (size_t)instances;
}
