// Chooses the role of an image (colour, data, normal, height or cubemap) from its slot, name or
// content.
#include "pipeline/texture/cook/role.h"

#include "formats/texel_formats.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/texture/cook/pack.h"
#include "pipeline/texture/cube/layout.h"

#include <string.h>

static const char *const WORDS[KILN_ROLE_COUNT] = {
    [KILN_ROLE_COLOR] = "color colour col basecolor albedo diffuse diff d emissive emission glow "
                        "specular spec s",
    [KILN_ROLE_DATA] = "data roughness rough gloss glossiness smoothness metallic metalness ao "
                       "occlusion orm arm rma mask opacity transparency displacement disp",
    [KILN_ROLE_NORMAL] = "normal normals normalmap normalgl normaldx norm nor nrm nm n local ddn "
                         "bump bumpmap",
    [KILN_ROLE_HEIGHT] = "height heightmap h",
    [KILN_ROLE_CUBEMAP] = "sky skybox skydome env envmap environment cube cubemap panorama pano "
                          "hdri latlong equirect",
};

// Some of those words are ambiguous, as in "rough_stone" or "env_rock". LAST_WORDS count only as
// the last word of a name, ignoring numbers and sizes. SUFFIX_WORDS must also follow another word.
static const char LAST_WORDS[] = "rough mask glow env environment";
static const char SUFFIX_WORDS[] = "col d s n h nm arm data local cube";

static bool is_listed(const char *list, const char *word) {
    while (*list) {
        size_t length = strcspn(list, " ");
        if (string_part_is(list, length, word)) return true;
        list += length + (list[length] == ' ');
    }
    return false;
}

static bool is_letter(char letter) {
    return ascii_lower(letter) >= 'a' && ascii_lower(letter) <= 'z';
}
static bool is_capital(char letter) { return ascii_lower(letter) != letter; }

// "RockNormal_2k" gives "Rock" and "Normal". A lone letter after a digit is a unit, not a word.
static string_list split_words(arena *memory, const char *name) {
    string_list words = {0};
    for (const char *at = name; *at;) {
        size_t length = 0;
        while (is_letter(at[length]) &&
               !(length && is_capital(at[length]) && !is_capital(at[length - 1])))
            length++;
        if (length > 1 || (length && !(at > name && ascii_is_digit(at[-1]))))
            PUSH(memory, words, string_copy_part(memory, at, length));
        at += length ? length : 1;
    }
    return words;
}

// Chooses the role from the last word of the file's name that is in WORDS. The result's `reason` is
// NULL if there is no such word.
static role_choice role_by_name(job *work, const source_image *image) {
    bool has_cube_shape = detect_cube_layout(image, true) != LAYOUT_PHOTO;
    arena *scratch = arena_begin(work->memory);
    string_list words = split_words(scratch, path_stem(scratch, image->path));
    role_choice choice = {0};
    for (uint32_t i = words.count; i-- > 0 && !choice.reason;) {
        const char *word = words.items[i];
        bool is_last = i + 1 == words.count;
        bool is_ambiguous = (!is_last && is_listed(LAST_WORDS, word)) ||
                            (!(is_last && i > 0) && is_listed(SUFFIX_WORDS, word));
        for (kiln_role role = 0; role < KILN_ROLE_COUNT; role++)
            if (is_listed(WORDS[role], word) &&
                (!is_ambiguous || (role == KILN_ROLE_CUBEMAP && has_cube_shape)))
                choice =
                    (role_choice){role, string_format(work->memory, "its name has '%s'", word)};
    }
    arena_end(scratch);
    return choice;
}

kiln_role role_of_slot(kiln_slot slot) {
    switch (slot) {
    case KILN_SLOT_COLOR:
    case KILN_SLOT_SPECULAR:
    case KILN_SLOT_EMISSIVE: return KILN_ROLE_COLOR;
    case KILN_SLOT_NORMAL: return KILN_ROLE_NORMAL;
    default: return KILN_ROLE_DATA;
    }
}

static role_choice role_by_slot(job *work, kiln_slot slot) {
    return (role_choice){role_of_slot(slot),
                         string_format(work->memory, "it is in the %s slot", kiln_slot_name(slot))};
}

// For a file whose blocks have one or two channels.
static role_choice role_by_block_format(job *work, kiln_texel_format format) {
    char *name = string_format(work->memory, "%s", kiln_texel_format_name(format));
    for (char *letter = name; *letter; letter++)
        if (is_letter(*letter)) *letter = (char)(*letter - 'a' + 'A');
    return (role_choice){format_has_flag(format, TEXEL_NORMALS) ? KILN_ROLE_NORMAL : KILN_ROLE_DATA,
                         string_format(work->memory, "it is stored as %s", name)};
}

static role_choice role_by_content(job *work, const texture_request *request,
                                   const source_image *image, const image_stats *stats) {
    const image_buffer *top = image->surfaces;
    cube_layout layout = detect_cube_layout(image, false);
    if (layout == LAYOUT_WIDE_CROSS || layout == LAYOUT_TALL_CROSS)
        return (role_choice){KILN_ROLE_CUBEMAP, "it is a cross with blank corners"};
    if (layout == LAYOUT_PANORAMA && top->depth == DEPTH_FLOAT)
        return (role_choice){KILN_ROLE_CUBEMAP, "it is a 2:1 panorama in high range"};
    if (looks_like_normals(top))
        return (role_choice){KILN_ROLE_NORMAL, "its texels are unit vectors"};
    // A strip with transparency is more likely to be a sprite sheet.
    if ((layout == LAYOUT_ROW || layout == LAYOUT_COLUMN) && stats->min[3] > 0.98f)
        return (role_choice){KILN_ROLE_CUBEMAP, "it is a strip of six squares"};
    if (image->blocks && !format_has_color(image->block_format))
        return role_by_block_format(work, image->block_format);
    uint32_t format = request->settings.format;
    if (format && !format_has_color(format - 1))
        return (role_choice){KILN_ROLE_DATA, "its format holds no color"};
    return (role_choice){KILN_ROLE_COLOR, "nothing marks it as anything else"};
}

static role_choice infer_role(job *work, const texture_request *request, const source_image *image,
                              const image_stats *stats) {
    if (request->slot) return role_by_slot(work, request->slot - 1);
    if (request->image_count == 6 || (image && image->face_count == 6))
        return (role_choice){KILN_ROLE_CUBEMAP, "it has six faces"};
    if (request->height.content.size)
        return image ? (role_choice){KILN_ROLE_NORMAL, "a height map is added to it"}
                     : (role_choice){KILN_ROLE_HEIGHT, "it is made from a height map"};
    if (!image) return (role_choice){KILN_ROLE_DATA, "it is packed from other images"};
    if (image->layout) return (role_choice){KILN_ROLE_CUBEMAP, "it has an envmap attribute"};

    role_choice choice = role_by_name(work, image);
    if (!choice.reason) choice = role_by_content(work, request, image, stats);
    if (choice.role == KILN_ROLE_CUBEMAP && has_packed_channels(request))
        return (role_choice){KILN_ROLE_COLOR, "channels are packed into it"};
    return choice;
}

// Uses the role in the settings, or else infers one. An inferred normal map that is grey becomes a
// height map, and an inferred height map of unit vectors becomes a normal map.
role_choice choose_role(job *work, const texture_request *request, const source_image *image,
                        const image_stats *stats) {
    if (request->settings.role) return (role_choice){request->settings.role - 1, "it was set so"};
    role_choice choice = infer_role(work, request, image, stats);
    if (choice.role == KILN_ROLE_NORMAL &&
        (!image ? !has_packed_channels(request) : is_grey(stats)))
        return (role_choice){KILN_ROLE_HEIGHT,
                             string_format(work->memory, "%s, and it is grey", choice.reason)};
    if (choice.role == KILN_ROLE_HEIGHT && image && looks_like_normals(image->surfaces))
        return (role_choice){KILN_ROLE_NORMAL, "its texels are unit vectors, despite its name"};
    return choice;
}
