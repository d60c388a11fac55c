#ifndef KILN_FORMAT_SOUND_H
#define KILN_FORMAT_SOUND_H

#include <kiln/format/types.h>

typedef struct kiln_sound {
    uint32_t reserved[4];
} kiln_sound;

#endif
