// Growable arrays in an arena. A zeroed list is empty, and a list stays with one arena.
#ifndef PIPELINE_LIST_H
#define PIPELINE_LIST_H

#include "pipeline/base/arena.h"

#include <stdint.h>

#define LIST(type)                                                                                 \
    struct {                                                                                       \
        type *items;                                                                               \
        uint32_t count, capacity;                                                                  \
    }

// Grows the capacity to fit `extra` more items, and returns the new array.
KILN_RETURNS_NONNULL void *list_grow(arena *memory, void *items, uint32_t count, uint32_t *capacity,
                                     size_t extra, size_t size);

#define RESERVE(memory, list, extra)                                                               \
    ((list).items = (list).items && (size_t)((list).capacity - (list).count) >= (size_t)(extra)    \
                        ? (list).items                                                             \
                        : list_grow(memory, (list).items, (list).count, &(list).capacity, extra,   \
                                    sizeof *(list).items))

// The value is computed after the list has grown, so it must not use an older pointer into it.
#define PUSH(memory, list, ...)                                                                    \
    (RESERVE(memory, list, 1), (list).items[(list).count] = (__VA_ARGS__), (void)(list).count++)

// Appends `extra` items, or zeros where `source` is NULL, and gives the index of the first.
#define APPEND(memory, list, source, extra)                                                        \
    (RESERVE(memory, list, extra),                                                                 \
     list_fill((list).items, &(list).count, source, extra, sizeof *(list).items))
uint32_t list_fill(void *items, uint32_t *count, const void *source, size_t extra, size_t size);

#define LAST(list) ((list).items[(list).count - 1])

// The list must not grow inside the loop.
#define EACH(type, item, list)                                                                     \
    for (type *item = (list).items; item && item != (list).items + (list).count; item++)

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

typedef LIST(uint8_t) byte_list;
typedef LIST(uint32_t) index_list;
typedef LIST(const char *) string_list;

#endif
