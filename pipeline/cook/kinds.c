#include "pipeline/cook/kinds.h"

#include "pipeline/base/string.h"

source_cooker *cooker_for(const char *path) {
    static const struct {
        const char *suffix;
        source_cooker *cook;
    } kinds[] = {
        {".scene.yaml", cook_scene_definition},
        {".effect.yaml", cook_effect},
        {".terrain.yaml", cook_terrain},
        {".menu.yaml", cook_menu},
        {".ttf", cook_font},
        {".otf", cook_font},
        {".wav", cook_sound},
        {".ogg", cook_sound},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (string_ends_with_ignore_case(path, kinds[i].suffix)) return kinds[i].cook;
    return NULL;
}
