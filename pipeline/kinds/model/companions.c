#include "pipeline/kinds/model/companions.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/kinds/model/find_image.h"

#include <string.h>

// The names of a set of images are STEM, a suffix that says what the map is, and then `ending`.
typedef struct image_set {
    job *work;
    const char *folder, *stem, *ending;
} image_set;

// Returns the path of the first image that has one of the suffixes, which are separated by "|".
static const char *find_in_set(const image_set *set, const char *suffixes) {
    arena *memory = set->work->memory;
    const char *path = NULL;
    for (char *rest = string_copy(memory, suffixes); rest && !path;)
        path = find_image_by_stem(
            set->work, set->folder,
            string_format(memory, "%s%s%s", set->stem, string_split(&rest, '|'), set->ending));
    return path;
}

static bool is_slot_free(const scene_material *material, kiln_slot slot) {
    const scene_texture *texture = &material->images[slot];
    return !texture->name && !texture->is_final &&
           !(slot == KILN_SLOT_NORMAL && material->bump.name);
}

static void set_path(const scene_material *material, scene_texture *texture, const char *path) {
    *texture = (scene_texture){.name = path,
                               .path = path,
                               .flags = material->images[KILN_SLOT_COLOR].flags,
                               .options = texture->options};
}

// Puts an image in a slot, with the colour map's UV set, transform and wrapping. A texture is
// multiplied by its slot's factor, so the factor is set to show it.
static void fill_slot(scene_material *material, kiln_slot slot, const char *path,
                      kiln_channel channel) {
    kiln_material *values = &material->values;
    set_path(material, &material->images[slot], path);
    values->maps[slot] = values->maps[KILN_SLOT_COLOR];
    values->maps[slot].channel = (uint8_t)channel;
    if (slot == KILN_SLOT_EMISSIVE && kiln_length(values->emissive) == 0)
        values->emissive = kiln_v3(1, 1, 1);
    if (slot == KILN_SLOT_SPECULAR && kiln_length(values->specular) == 0)
        values->specular = kiln_v3(1, 1, 1);
    if (slot == KILN_SLOT_METALLIC) values->metallic = 1;
    if (slot == KILN_SLOT_ROUGHNESS) values->roughness = 1;
}

void add_suffix_companions(job *work, scene_material *material, const char *folder,
                           const char *stem, bool is_md5_shader) {
    static const struct {
        kiln_slot slot;
        const char *suffixes;
        bool is_md5_only;
    } rules[] = {{KILN_SLOT_NORMAL, "_local|_normal|_n|_bump", false},
                 {KILN_SLOT_EMISSIVE, "_glow", false},
                 {KILN_SLOT_SPECULAR, "_s", true}};
    const image_set set = {work, folder, stem, ""};
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        if ((rules[i].is_md5_only && !is_md5_shader) || !is_slot_free(material, rules[i].slot))
            continue;
        const char *path = find_in_set(&set, rules[i].suffixes);
        if (path) fill_slot(material, rules[i].slot, path, KILN_CHANNEL_RGB);
    }
    if (!is_md5_shader || material->images[KILN_SLOT_NORMAL].is_final || material->bump.name)
        return;
    const char *height = find_in_set(&set, "_h");
    if (height) set_path(material, &material->bump, height);
}

// Splits the name of a colour map, such as rock_diff_2k.jpg. Returns false if it follows no
// convention.
static bool parse_color_map_name(image_set *set, const char *path) {
    // The last ones are common in names of any origin, so they count only before a resolution.
    enum { FIRST_AMBIGUOUS = 4 };
    static const char *const suffixes[] = {"_BaseColor", "_Base_Color", "_AlbedoTransparency",
                                           "_Color",     "_diff",       "_diffuse",
                                           "_col",       "_albedo"};
    arena *memory = set->work->memory;
    char *stem = string_copy(memory, path_stem(memory, path));
    // Poly Haven ends each name with the resolution.
    char *last = strrchr(stem, '_');
    size_t digits = last ? strspn(last + 1, "0123456789") : 0;
    bool has_resolution = digits && string_equal_ignore_case(last + 1 + digits, "k");
    set->ending = has_resolution ? string_copy(memory, last) : "";
    if (has_resolution) *last = '\0';
    for (size_t i = 0; i < (has_resolution ? COUNT_OF(suffixes) : FIRST_AMBIGUOUS); i++) {
        if (!string_ends_with_ignore_case(stem, suffixes[i])) continue;
        stem[strlen(stem) - strlen(suffixes[i])] = '\0';
        set->stem = stem;
        set->folder = path_folder(memory, path);
        return true;
    }
    return false;
}

#define UNREAL_PACKED "_OcclusionRoughnessMetallic"
#define PACKED UNREAL_PACKED "|_ORM|_arm"

// For each slot, the first rule that finds an image wins.
static const struct {
    kiln_slot slot;
    const char *suffixes;
    kiln_channel channel;
    bool is_inverted; // smoothness in place of roughness, or a normal map with green down
} TEXTURE_SET_RULES[] = {
    {KILN_SLOT_NORMAL, "_Normal_OpenGL|_NormalGL|_nor_gl", KILN_CHANNEL_RGB, false},
    {KILN_SLOT_NORMAL, "_Normal_DirectX|_NormalDX|_nor_dx", KILN_CHANNEL_RGB, true},
    {KILN_SLOT_NORMAL, "_Normal|_nor", KILN_CHANNEL_RGB, false},
    {KILN_SLOT_ROUGHNESS, "_Roughness|_rough", KILN_CHANNEL_RED, false},
    {KILN_SLOT_ROUGHNESS, PACKED, KILN_CHANNEL_GREEN, false},
    {KILN_SLOT_ROUGHNESS, "_MetallicSmoothness", KILN_CHANNEL_ALPHA, true},
    {KILN_SLOT_METALLIC, "_Metallic|_Metalness|_metal|_MetallicSmoothness", KILN_CHANNEL_RED,
     false},
    {KILN_SLOT_METALLIC, PACKED, KILN_CHANNEL_BLUE, false},
    {KILN_SLOT_OCCLUSION, "_AmbientOcclusion|_Mixed_AO|_AO|" PACKED, KILN_CHANNEL_RED, false},
    {KILN_SLOT_EMISSIVE, "_Emissive|_Emission", KILN_CHANNEL_RGB, false},
    {KILN_SLOT_OPACITY, "_Opacity|_alpha", KILN_CHANNEL_RED, false},
};

static void flip_normal_map(arena *memory, scene_texture *texture, const model_options *options) {
    texture_options flipped = texture->options
                                  ? *texture->options
                                  : options_for_slot(&options->textures, KILN_SLOT_NORMAL);
    flipped.settings.flip_green = true;
    texture->options = COPY(memory, &flipped, 1);
}

// Phong shading has no use for roughness or metallic maps.
static void use_metal_roughness(scene_material *material) {
    kiln_material *values = &material->values;
    if (values->shading != KILN_SHADING_PHONG) return;
    values->shading = KILN_SHADING_METAL_ROUGHNESS;
    values->specular = kiln_v3(1, 1, 1);
    if (!material->reflection_is_given) values->reflection = 1;
}

void add_texture_set(job *work, scene_material *material, const model_options *options) {
    const scene_texture *color = &material->images[KILN_SLOT_COLOR];
    image_set set = {.work = work};
    if (material->values.shading == KILN_SHADING_UNLIT || !parse_color_map_name(&set, color->path))
        return;
    string_list added = {0};
    for (size_t i = 0; i < COUNT_OF(TEXTURE_SET_RULES); i++) {
        kiln_slot slot = TEXTURE_SET_RULES[i].slot;
        bool is_inverted = TEXTURE_SET_RULES[i].is_inverted;
        const char *path =
            is_slot_free(material, slot) ? find_in_set(&set, TEXTURE_SET_RULES[i].suffixes) : NULL;
        if (!path) continue;
        fill_slot(material, slot, path, TEXTURE_SET_RULES[i].channel);
        if (slot == KILN_SLOT_NORMAL) {
            // Substance Painter's template for Unreal writes a DirectX map under the plain suffix.
            is_inverted |= string_ends_with_ignore_case(path_stem(work->memory, path), "_Normal") &&
                           find_in_set(&set, UNREAL_PACKED);
            if (is_inverted) flip_normal_map(work->memory, &material->images[slot], options);
        } else if (is_inverted) {
            material->values.maps[slot].flags |= KILN_MAP_INVERT;
        }
        if (slot == KILN_SLOT_ROUGHNESS || slot == KILN_SLOT_METALLIC)
            use_metal_roughness(material);
        PUSH(work->memory, added,
             string_format(work->memory, "%s (%s%s)", path_name(path), kiln_slot_name(slot),
                           is_inverted ? ", inverted" : ""));
    }
    if (added.count)
        job_note(
            work, DIAG_TEXTURE_SET_USED, color->where.path ? color->where : in_file(work->path),
            "material \"%s\" also gets these maps from the texture set of %s: %s", material->name,
            path_name(color->path), string_join(work->memory, added.items, added.count, ", "));
}
