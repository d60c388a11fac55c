#include "pipeline/cook/options.h"

#include "pipeline/animation/edit_syntax.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/base/text.h"

#include <inttypes.h>
#include <string.h>

cook_options default_options(void) {
    return (cook_options){.scale = 1,
                          .crease_angle = 60,
                          .position_error = 1e-4,
                          .shadow_budget = 50000,
                          .hull_vertices = 32,
                          .clip_error = 0.05};
}

image_options options_for_slot(const cook_options *options, kiln_slot slot) {
    image_options result = {.settings = options->image.settings};
    texture_settings *settings = &result.settings;
    settings->role = settings->face_size = 0;
    if (slot != KILN_SLOT_COLOR) settings->alpha = ALPHA_AUTOMATIC;
    if (slot == KILN_SLOT_NORMAL) result.height = options->image.height;
    // A format that lacks channels is kept for the slots that can spare them.
    if (settings->format && !format_suits_slot(settings->format - 1, slot)) settings->format = 0;
    return result;
}

#define AT(field) offsetof(cook_options, field)
#define TEXTURE(field) AT(image.settings.field)

// clang-format off
const option OPTIONS[] = {
    {"Sources", "strict", OPTION_FLAG, AT(strict), NULL, 0, 0, "make warnings errors"},
    {NULL, "allow", OPTION_TEXTS, AT(allowed), "CODE", 0, 0, "accept one kind of warning under --strict"},
    {NULL, "scale", OPTION_REAL, AT(scale), "FACTOR", 1e-9, 1e9, "multiply the model's size"},
    {NULL, "up", OPTION_CHOICE, AT(up), "auto|x|y|z|-x|-y|-z", 0, 0,
     "the axis of the file that points up"},
    {NULL, "importer", OPTION_CHOICE, AT(importer), "kiln|assimp", 0, 0, "the reader of FBX and X"},
    {NULL, "codepage", OPTION_TEXT, AT(codepage), "NAME", 0, 0,
     "the encoding of text that is not Unicode, such as CP932"},

    {"Meshes", "crease-angle", OPTION_REAL, AT(crease_angle), "DEGREES", 0, 180,
     "where normals are missing, sharper edges are hard (60)"},
    {NULL, "position-error", OPTION_REAL, AT(position_error), "METRES", 0, 1e9,
     "how far 16-bit positions may be off on an axis; 0 keeps floats (0.0001)"},
    {NULL, "strip-channels", OPTION_FLAG, AT(strip_channels), NULL, 0, 0,
     "drop the UV sets, colours and tangents that no material uses"},
    {NULL, "no-tangents", OPTION_FLAG, AT(no_tangents), NULL, 0, 0, "leave out tangent frames"},
    {NULL, "no-lods", OPTION_FLAG, AT(no_lods), NULL, 0, 0, "leave out levels of detail"},
    {NULL, "no-shadow", OPTION_FLAG, AT(no_shadow), NULL, 0, 0, "leave out shadow-volume meshes"},
    {NULL, "shadow-budget", OPTION_INTEGER, AT(shadow_budget), "TRIANGLES", 4, 1e8,
     "above this, a mesh casts the shadow of a LOD (50000)"},

    {"Collision", "no-collision", OPTION_FLAG, AT(no_collision), NULL, 0, 0,
     "leave out the collision mesh, hulls and hit capsules"},
    {NULL, "collision", OPTION_PATH, AT(collision_proxy), "MODEL", 0, 0,
     "collide with this model's mesh instead"},
    {NULL, "no-hulls", OPTION_FLAG, AT(no_hulls), NULL, 0, 0, "leave out convex hulls"},
    {NULL, "hull-vertices", OPTION_INTEGER, AT(hull_vertices), "N", 4, 1024,
     "the most that a hull may have (32)"},
    {NULL, "leaf-size", OPTION_INTEGER, AT(octree.leaf_size), "TRIANGLES", 1,
     KILN_CHILD_MAX_TRIANGLES, "the most in a leaf of the octree (by cost)"},
    {NULL, "octree-depth", OPTION_INTEGER, AT(octree.max_depth), "LEVELS", 1,
     KILN_OCTREE_MAX_DEPTH, "the deepest that the octree goes (by cost)"},

    {"Clips", "no-clips", OPTION_FLAG, AT(no_clips), NULL, 0, 0, "leave out all animation"},
    {NULL, "clip-error", OPTION_REAL, AT(clip_error), "PERCENT", 1e-4, 100,
     "how far a vertex may stray, as a part of the model's diagonal (0.05)"},
    {NULL, "split-clip", OPTION_TEXTS, AT(clips.splits), "NAME=[CLIP:]FIRST-LAST", 0, 0,
     "make a clip from a range of frames"},
    {NULL, "rename-clip", OPTION_TEXTS, AT(clips.renames), "OLD=NEW", 0, 0, "rename a clip"},
    {NULL, "keep-clip", OPTION_TEXTS, AT(clips.keep), "PATTERN", 0, 0,
     "keep only the clips that match; * stands for anything"},
    {NULL, "event", OPTION_TEXTS, AT(clips.events), "CLIP:NAME@FRAME", 0, 0, "add a named event"},
    {NULL, "additive", OPTION_TEXTS, AT(clips.additive), "PATTERN", 0, 0,
     "when added to a pose, these count from their first frame"},
    {NULL, "root-motion", OPTION_TEXTS, AT(clips.root_motion), "PATTERN", 0, 0,
     "split the travel and turning off these clips"},
    {NULL, "root-joint", OPTION_TEXT, AT(clips.root_joint), "NAME", 0, 0,
     "the joint that travels (the highest that does)"},

    {"Fonts", "characters", OPTION_TEXTS, AT(characters), "U+20-7E,...|TEXT", 0, 0,
     "cook only these: ranges, or the characters themselves (the first 1024)"},
    {NULL, "glyph-size", OPTION_INTEGER, AT(glyph_size), "TEXELS", 16, 256,
     "the size of an em in the atlas (48)"},

    {"Sounds", "sound-encoding", OPTION_CHOICE, AT(sound_encoding), "auto|pcm16|adpcm", 0, 0,
     "how samples are stored (adpcm beyond 4 seconds)"},
    {NULL, "mono", OPTION_FLAG, AT(mono), NULL, 0, 0, "mix the channels down to one"},

    {"Materials", "no-textures", OPTION_FLAG, AT(no_textures), NULL, 0, 0, "leave out textures"},
    {NULL, "texture-path", OPTION_PATHS, AT(texture_paths), "FOLDER", 0, 0,
     "also look for textures here"},
    {NULL, "normal-map", OPTION_PATH, AT(normal_map), "IMAGE", 0, 0,
     "one normal map for the whole model"},
    {NULL, "env", OPTION_PATH, AT(environment), "IMAGE", 0, 0,
     "a sky for the model to reflect and be lit by"},
    {NULL, "materials", OPTION_PATHS, AT(material_libraries), "FILE.yaml", 0, 0,
     "override materials by name"},
    {NULL, "keep-materials", OPTION_FLAG, AT(keep_materials), NULL, 0, 0,
     "don't merge materials that differ only in name"},
    {NULL, "embed-textures", OPTION_FLAG, AT(embed_textures), NULL, 0, 0,
     "in a build, keep textures inside the model, as `kiln cook` does"},

    {"Textures", "as", OPTION_CHOICE, TEXTURE(role), "auto|color|data|normal|height|cubemap", 0, 0,
     "what an image is"},
    {NULL, "format", OPTION_CHOICE, TEXTURE(format), TEXEL_FORMAT_CHOICES, 0, 0,
     "how texels are stored"},
    {NULL, "quality", OPTION_CHOICE, TEXTURE(quality), "normal|fast|best", 0, 0,
     "the effort of block compression"},
    {NULL, "no-compression", OPTION_FLAG, TEXTURE(no_compression), NULL, 0, 0, "store plain texels"},
    {NULL, "size", OPTION_INTEGER, TEXTURE(face_size), "TEXELS", 1, KILN_MAX_TEXTURE_SIDE,
     "the side of a cubemap's face"},
    {NULL, "max-size", OPTION_INTEGER, TEXTURE(max_size), "TEXELS", 1, KILN_MAX_TEXTURE_SIDE,
     "scale larger images down to this"},
    {NULL, "no-mips", OPTION_FLAG, TEXTURE(no_mips), NULL, 0, 0, "store only the full size"},
    {NULL, "smallest-mip", OPTION_INTEGER, TEXTURE(smallest_mip), "TEXELS", 1, KILN_MAX_TEXTURE_SIDE,
     "stop the mips at this size"},
    {NULL, "point", OPTION_FLAG, TEXTURE(point), NULL, 0, 0, "sample the nearest texel"},
    {NULL, "clamp-u", OPTION_FLAG, TEXTURE(clamp_u), NULL, 0, 0, "don't repeat across"},
    {NULL, "clamp-v", OPTION_FLAG, TEXTURE(clamp_v), NULL, 0, 0, "don't repeat down"},
    {NULL, "alpha", OPTION_CHOICE, TEXTURE(alpha), "auto|none|1|8|specular", 0, 0,
     "the bits of opacity in alpha, or that it holds specular strength"},
    {NULL, "alpha-cutoff", OPTION_REAL, TEXTURE(alpha_cutoff), "ALPHA", 0.001, 1,
     "the alpha test whose coverage mips keep (0.5)"},
    {NULL, "flip-green", OPTION_FLAG, TEXTURE(flip_green), NULL, 0, 0,
     "normal maps have green down, as for DirectX"},
    {NULL, "bump-strength", OPTION_REAL, TEXTURE(bump_strength), "FACTOR", -1e3, 1e3,
     "multiply the slopes of height maps (1)"},
    {NULL, "height", OPTION_PATH, AT(image.height), "IMAGE", 0, 0, "add heights to a normal map"},
    {NULL, "red-from", OPTION_PATH, AT(image.packed[0]), "IMAGE[:r|g|b|a]", 0, 0,
     "take red from another image"},
    {NULL, "green-from", OPTION_PATH, AT(image.packed[1]), "IMAGE[:r|g|b|a]", 0, 0, "likewise green"},
    {NULL, "blue-from", OPTION_PATH, AT(image.packed[2]), "IMAGE[:r|g|b|a]", 0, 0, "likewise blue"},
    {NULL, "alpha-from", OPTION_PATH, AT(image.packed[3]), "IMAGE[:r|g|b|a]", 0, 0, "likewise alpha"},
};
// clang-format on
const size_t OPTION_COUNT = COUNT_OF(OPTIONS);

const option *option_find(const char *name) {
    for (size_t i = 0; i < OPTION_COUNT; i++)
        if (string_equal(OPTIONS[i].name, name)) return &OPTIONS[i];
    return NULL;
}

static bool is_for_images(const option *which) { return which->offset >= AT(image); }

const char *option_names(arena *memory, bool images_only) {
    string_list names = {0};
    for (size_t i = 0; i < OPTION_COUNT; i++)
        if (!images_only || is_for_images(&OPTIONS[i])) PUSH(memory, names, OPTIONS[i].name);
    return string_join(memory, names.items, names.count, "|");
}

// Quoted and escaped wherever a value could be taken for two.
static const char *describe_text(arena *memory, const char *text) {
    if (!strpbrk(text, "\n\"\\")) return text;
    LIST(char) quoted = {0};
    for (; *text; text++) {
        if (strchr("\n\"\\", *text)) PUSH(memory, quoted, '\\');
        PUSH(memory, quoted, (char)(*text == '\n' ? 'n' : *text));
    }
    return string_format(memory, "\"%.*s\"", (int)quoted.count, quoted.items);
}

static string_list describe_values(arena *memory, const cook_options *options,
                                   const option *which) {
    const cook_options defaults = default_options();
    const void *field = (const char *)options + which->offset,
               *usual = (const char *)&defaults + which->offset;
    const char *value = NULL;
    switch (which->type) {
    case OPTION_FLAG: value = *(const bool *)field ? "true" : NULL; break;
    case OPTION_CHOICE:
    case OPTION_INTEGER: {
        uint32_t number = *(const uint32_t *)field;
        if (number == *(const uint32_t *)usual) break;
        value = string_format(memory, "%u", number);
        char *choices = which->type == OPTION_CHOICE ? string_copy(memory, which->argument) : NULL;
        for (uint32_t i = 0; choices && i <= number; i++) value = string_split(&choices, '|');
        break;
    }
    case OPTION_REAL:
        if (*(const double *)field != *(const double *)usual)
            value = string_format(memory, "%.17g", *(const double *)field);
        break;
    case OPTION_TEXT:
    case OPTION_PATH: value = *(const char *const *)field; break;
    default: return *(const string_list *)field;
    }
    string_list values = {0};
    if (value) PUSH(memory, values, value);
    return values;
}

const char *options_describe(arena *memory, const cook_options *options, bool for_image) {
    string_list lines = {0};
    for (const option *which = OPTIONS; which < OPTIONS + OPTION_COUNT; which++) {
        if (for_image && !is_for_images(which) && which->offset > AT(allowed)) continue;
        string_list values = describe_values(memory, options, which);
        EACH(const char *, value, values) {
            PUSH(memory, lines,
                 string_format(memory, "%s=%s\n", which->name, describe_text(memory, *value)));
        }
    }
    for (uint32_t i = 0; !for_image && i < options->material_overrides.count; i++) {
        const yaml_value *overrides = options->material_overrides.items[i];
        digest content = overrides->content_hash;
        PUSH(memory, lines,
             string_format(memory, "materials=%s#%016" PRIx64 "%016" PRIx64 "\n",
                           describe_text(memory, overrides->where.path), content.high,
                           content.low));
    }
    return string_join(memory, lines.items, lines.count, "");
}

static const char *set_number(arena *memory, void *field, const option *which, const char *value) {
    double number = 0;
    const char *end = text_read_number(value, &number);
    bool whole = which->type == OPTION_INTEGER;
    if (!end || *end || !(number >= which->least && number <= which->most) ||
        (whole && number != floor(number)))
        return string_format(memory, "a %snumber from %.10g to %.10g", whole ? "whole " : "",
                             which->least, which->most);
    if (whole)
        *(uint32_t *)field = (uint32_t)number;
    else
        *(double *)field = number;
    return NULL;
}

static bool is_well_formed(arena *memory, const option *which, const char *value) {
    parsed_edit edit;
    if (which->offset == AT(clips.splits)) return parse_split(memory, value, &edit);
    if (which->offset == AT(clips.renames)) return parse_rename(memory, value, &edit);
    if (which->offset == AT(clips.events)) return parse_event(memory, value, &edit);
    return *value;
}

const char *option_set(arena *memory, cook_options *options, const option *which,
                       const char *value) {
    void *field = (char *)options + which->offset;
    switch (which->type) {
    case OPTION_FLAG: return parse_bool(value, field) ? NULL : "true or false";
    case OPTION_CHOICE: {
        uint32_t index = parse_choice(value + (*value == '+'), which->argument);
        if (index == KILN_NONE) return which->argument;
        *(uint32_t *)field = index;
        return NULL;
    }
    case OPTION_INTEGER:
    case OPTION_REAL: return set_number(memory, field, which, value);
    case OPTION_TEXT:
    case OPTION_PATH: *(const char **)field = string_copy(memory, value); break;
    default: {
        // Copies of the options share their lists, so a list is never changed in place.
        string_list *list = field, longer = {0};
        APPEND(memory, longer, list->items, list->count);
        PUSH(memory, longer, string_copy(memory, value));
        *list = longer;
    }
    }
    return is_well_formed(memory, which, value) ? NULL : which->argument;
}

static void set_from_scalar(job *work, cook_options *options, const option *which,
                            const yaml_value *value) {
    const char *written = yaml_string(work, value);
    if (which->type == OPTION_PATH || which->type == OPTION_PATHS)
        written = path_join(work->memory, path_folder(work->memory, value->where.path),
                            path_from_any_system(work->memory, written));
    const char *expected = option_set(work->memory, options, which, written);
    if (expected)
        job_fail(work, DIAG_UNCLASSIFIED, value->where, "expected %s for %s, but found \"%s\"",
                 expected, which->name, value->scalar);
}

bool option_set_from_yaml(job *work, cook_options *options, const yaml_value *member,
                          bool images_only) {
    const option *which = option_find(member->key);
    if (!which || (images_only && !is_for_images(which))) return false;
    if (member->kind == VALUE_MAP && which->offset == AT(material_libraries)) {
        cook_options longer = {0};
        APPEND(work->memory, longer.material_overrides, options->material_overrides.items,
               options->material_overrides.count);
        PUSH(work->memory, longer.material_overrides, member);
        options->material_overrides = longer.material_overrides;
        return true;
    }
    if (member->kind != VALUE_LIST || which->type < OPTION_TEXTS) {
        set_from_scalar(work, options, which, member);
        return true;
    }
    EACH(const yaml_value, item, member->members) {
        set_from_scalar(work, options, which, item);
    }
    return true;
}
