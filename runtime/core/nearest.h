// Suggesting names for one that was mistyped.
#ifndef KILN_NEAREST_H
#define KILN_NEAREST_H

#include <stddef.h>

enum { KILN_NEAREST_COUNT = 3 };

// The closest matches so far. Set `wanted`, zero the rest, and call kiln_nearest_offer for every
// name.
typedef struct kiln_nearest {
    const char *wanted;
    const char *names[KILN_NEAREST_COUNT]; // the nearest first
    unsigned distances[KILN_NEAREST_COUNT];
    char text[320];
} kiln_nearest;

void kiln_nearest_offer(kiln_nearest *nearest, const char *name);

// Returns `the nearest are "a", "b" and "c"`, or `there are none`. The text is stored in `nearest`.
const char *kiln_nearest_text(kiln_nearest *nearest);

#endif
