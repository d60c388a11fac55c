// Measures frame times, for --time-frames.
#include "app.h"

#include <stdlib.h>

// Records the time since the previous call. Reading the pixels back waits for rendering to finish,
// and takes the place of presenting the frame.
void time_frame(frame_timer *timer, kiln_renderer *renderer, const kiln_tick *tick) {
    uint8_t *pixels = malloc((size_t)4 * tick->width * tick->height);
    if (pixels) kiln_read_pixels(renderer, pixels);
    free(pixels);
    struct timespec wall;
    timespec_get(&wall, TIME_UTC);
    double now = (double)wall.tv_sec + (double)wall.tv_nsec / 1e9;
    if (timer->last_time == 0)
        timer->first_cpu_time = clock();
    else if (timer->count < MAX_TIMED_FRAMES)
        timer->seconds[timer->count++] = (float)(now - timer->last_time),
        timer->last_cpu_time = clock();
    timer->last_time = now;
}

static int compare_floats(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

void print_frame_times(frame_timer *timer) {
    if (timer->count == 0) return;
    qsort(timer->seconds, timer->count, sizeof *timer->seconds, compare_floats);
    printf("frames %zu\nmedian-ms %.2f\n95th-percentile-ms %.2f\nworst-ms %.2f\n", timer->count,
           1000 * timer->seconds[timer->count / 2], 1000 * timer->seconds[timer->count * 95 / 100],
           1000 * timer->seconds[timer->count - 1]);
    double cpu_seconds = (double)(timer->last_cpu_time - timer->first_cpu_time) / CLOCKS_PER_SEC;
    printf("mean-processor-ms %.2f\n", 1000 * cpu_seconds / (double)timer->count);
}
