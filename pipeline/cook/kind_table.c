// The table of asset kinds. Nothing else outside a kind's own folder names its descriptor.
#include "pipeline/cook/kinds.h"

// A file that no kind recognises goes to the first, whose error lists the formats that Kiln reads.
#define FOR_EACH_KIND(ROW)                                                                         \
    ROW(MODEL_KIND)                                                                                \
    ROW(IMAGE_KIND)                                                                                \
    ROW(SCENE_KIND)                                                                                \
    ROW(TERRAIN_KIND)                                                                              \
    ROW(EFFECT_KIND)                                                                               \
    ROW(FONT_KIND)                                                                                 \
    ROW(MENU_KIND)                                                                                 \
    ROW(SOUND_KIND)

#define DECLARE(kind) extern const asset_kind kind;
FOR_EACH_KIND(DECLARE)

#define ADDRESS_OF(kind) &(kind),
const asset_kind *const ASSET_KINDS[] = {FOR_EACH_KIND(ADDRESS_OF) NULL};
