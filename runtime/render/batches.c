// Sorts a pass's draw packets, and draws each batch of matching packets with one instanced call.
#include "runtime/render/renderer.h"

#include <string.h>

draw_packet *kiln_add_packet(kiln_renderer *renderer, uint64_t major, uint64_t minor) {
    if (!QUEUE_RESERVE(renderer, renderer->packets, 1) ||
        !QUEUE_RESERVE(renderer, renderer->sort_keys, 1))
        return NULL;
    renderer->sort_keys.items[renderer->sort_keys.count++] =
        (sort_key){major, minor, renderer->packets.count};
    return &renderer->packets.items[renderer->packets.count++];
}

// The bit patterns of non-negative floats sort in the same order as their values.
uint32_t kiln_distance_sort_key(float distance) {
    uint32_t bits;
    distance = kiln_max(distance, 0);
    memcpy(&bits, &distance, sizeof bits);
    return bits;
}

static bool key_is_less(const sort_key *a, const sort_key *b) {
    return a->major != b->major ? a->major < b->major : a->minor < b->minor;
}

// Used instead of qsort, which is not stable and may allocate. Returns whichever array holds the
// result.
static const sort_key *merge_sort(sort_key *from, sort_key *to, size_t count) {
    for (size_t width = 1; width < count; width *= 2) {
        for (size_t start = 0; start < count; start += 2 * width) {
            size_t middle = start + width < count ? start + width : count;
            size_t end = middle + width < count ? middle + width : count;
            for (size_t left = start, right = middle, at = start; at < end; at++)
                to[at] =
                    from[left == middle || (right < end && key_is_less(&from[right], &from[left]))
                             ? right++
                             : left++];
        }
        sort_key *sorted = to;
        to = from;
        from = sorted;
    }
    return from;
}

static bool can_batch(const draw_packet *a, const draw_packet *b) {
    return a->draw == b->draw && a->geometry == b->geometry && a->material == b->material &&
           a->batch_key == b->batch_key;
}

static void draw_sorted(kiln_renderer *renderer, const render_pass *pass, const sort_key *sort_keys,
                        size_t count) {
    const draw_packet *packets = renderer->packets.items;
    instance_data *instances = renderer->sorted_instances.items;
    for (size_t i = 0; i < count; i++) instances[i] = packets[sort_keys[i].packet].data;
    kiln_device_replace_buffer(renderer->device, renderer->instances, instances,
                               count * sizeof *instances);
    kiln_device_bind_texel_buffer(renderer->device, UNIT_INSTANCES, renderer->instances);
    for (size_t start = 0, end; start < count; start = end) {
        const draw_packet *first = &packets[sort_keys[start].packet];
        for (end = start + 1; end < count && can_batch(first, &packets[sort_keys[end].packet]);)
            end++;
        first->draw(renderer, pass, first, (int32_t)start, (uint32_t)(end - start));
    }
}

void kiln_draw_packets(kiln_renderer *renderer, const render_pass *pass) {
    size_t count = renderer->sort_keys.count;
    size_t max_count =
        renderer->caps.max_buffer_texels / (sizeof(instance_data) / sizeof(kiln_vec4));
    renderer->sort_keys.count = renderer->packets.count = 0;
    if (count == 0 || !QUEUE_RESERVE(renderer, renderer->spare_keys, count) ||
        !QUEUE_RESERVE(renderer, renderer->sorted_instances, count))
        return;
    const sort_key *sort_keys =
        merge_sort(renderer->sort_keys.items, renderer->spare_keys.items, count);
    for (size_t done = 0; done < count; done += max_count)
        draw_sorted(renderer, pass, sort_keys + done,
                    count - done < max_count ? count - done : max_count);
}

void kiln_draw_call(kiln_renderer *renderer, const device_draw *draw) {
    kiln_device_draw(renderer->device, draw);
    uint64_t triangles = draw->primitive == PRIMITIVE_TRIANGLES        ? draw->count / 3
                         : draw->primitive == PRIMITIVE_TRIANGLE_STRIP ? draw->count - 2
                                                                       : 0;
    renderer->stats.draw_calls++;
    renderer->stats.instances += draw->instances;
    renderer->stats.triangles += triangles * draw->instances;
}

void kiln_draw_fullscreen_triangle(kiln_renderer *renderer) {
    kiln_draw_call(renderer, &(device_draw){.count = 3, .instances = 1});
}

void kiln_draw_quads(kiln_renderer *renderer, uint32_t count) {
    kiln_draw_call(
        renderer,
        &(device_draw){.primitive = PRIMITIVE_TRIANGLE_STRIP, .count = 4, .instances = count});
}
