// Timing whole frames, for --time-frames.
#include "session.h"

#include <stdlib.h>

// Reading the picture back waits until it is drawn, and stands in for showing it.
void time_frame(stopwatch *watch, kiln_renderer *renderer, const kiln_tick *tick) {
    uint8_t *pixels = malloc((size_t)4 * tick->width * tick->height);
    if (pixels) kiln_read_pixels(renderer, pixels);
    free(pixels);
    struct timespec wall;
    timespec_get(&wall, TIME_UTC);
    double now = (double)wall.tv_sec + (double)wall.tv_nsec / 1e9;
    if (watch->last == 0)
        watch->first_processor_time = clock();
    else if (watch->count < MAX_TIMED_FRAMES)
        watch->seconds[watch->count++] = (float)(now - watch->last),
        watch->last_processor_time = clock();
    watch->last = now;
}

static int compare(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

void print_times(stopwatch *watch) {
    if (watch->count == 0) return;
    qsort(watch->seconds, watch->count, sizeof *watch->seconds, compare);
    printf("frames %zu\nmedian-ms %.2f\n95th-percentile-ms %.2f\nworst-ms %.2f\n", watch->count,
           1000 * watch->seconds[watch->count / 2], 1000 * watch->seconds[watch->count * 95 / 100],
           1000 * watch->seconds[watch->count - 1]);
    double busy =
        (double)(watch->last_processor_time - watch->first_processor_time) / CLOCKS_PER_SEC;
    printf("mean-processor-ms %.2f\n", 1000 * busy / (double)watch->count);
}
