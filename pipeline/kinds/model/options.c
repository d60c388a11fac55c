#include "pipeline/kinds/model/options.h"

#include "pipeline/animation/edit_syntax.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/kinds/model/lod_chains.h"

#define SPLIT_SYNTAX "NAME=[CLIP:]FIRST-LAST"
#define RENAME_SYNTAX "OLD=NEW"
#define EVENT_SYNTAX "CLIP:NAME@FRAME"

static const char *check_split(arena *memory, const char *text) {
    return parse_split(memory, text, &(parsed_edit){0}) ? NULL : SPLIT_SYNTAX;
}

static const char *check_rename(arena *memory, const char *text) {
    return parse_rename(memory, text, &(parsed_edit){0}) ? NULL : RENAME_SYNTAX;
}

static const char *check_event(arena *memory, const char *text) {
    return parse_event(memory, text, &(parsed_edit){0}) ? NULL : EVENT_SYNTAX;
}

static const model_options DEFAULTS = {
    .scale = 1,
    .crease_angle = 60,
    .position_error = 1e-4,
    .lod_error = 25,
    .shadow_budget = 50000,
    .hull_vertices = 32,
    .clip_error = 0.05,
};

#define AT(field) offsetof(model_options, field)

// clang-format off
static const option ROWS[] = {
    {"scale", OPTION_REAL, AT(scale), "FACTOR", "multiply the model's size",
     .min = 1e-9, .max = 1e9, .heading = "Sources"},
    {"up", OPTION_CHOICE, AT(up), "auto|x|y|z|-x|-y|-z", .help = "the up axis of the file"},
    {"recenter", OPTION_FLAG, AT(recenter),
     .help = "move the model to the origin before its coordinates become floats"},
    {"importer", OPTION_CHOICE, AT(importer), "kiln|assimp", .help = "the reader for FBX and X"},
    {"codepage", OPTION_TEXT, AT(codepage), "NAME",
     .help = "the encoding of text that is not Unicode, such as CP932"},

    {"crease-angle", OPTION_REAL, AT(crease_angle), "DEGREES",
     "where normals are missing, sharper edges are hard (60)", .max = 180, .heading = "Meshes"},
    {"position-error", OPTION_REAL, AT(position_error), "METRES",
     "the largest error of 16-bit positions on an axis; 0 keeps floats (0.0001)", .max = 1e9},
    {"strip-channels", OPTION_FLAG, AT(strip_channels),
     .help = "drop the UV sets, colours and tangents that no material uses"},
    {"no-tangents", OPTION_FLAG, AT(no_tangents), .help = "leave out tangent frames"},
    {"no-lods", OPTION_FLAG, AT(no_lods), .help = "leave out levels of detail"},
    {"lod-error", OPTION_REAL, AT(lod_error), "PERCENT",
     "the largest error of a LOD, relative to its mesh's diagonal (25)",
     .max = 1000, .unless = "no-lods"},
    {"lod-ratios", OPTION_TEXT, AT(lod_ratios), "R1,R2,...",
     "the fraction of the triangles in each LOD (half of the one before)",
     .check = check_lod_ratios, .unless = "no-lods"},
    {"lod-borders", OPTION_CHOICE, AT(lod_borders), "auto|all|none",
     "the open borders that LODs keep; auto keeps those where pieces meet", .unless = "no-lods"},
    {"no-shadow", OPTION_FLAG, AT(no_shadow), .help = "leave out shadow-volume meshes"},
    {"shadow-budget", OPTION_INTEGER, AT(shadow_budget), "TRIANGLES",
     "a larger mesh casts the shadow of one of its LODs (50000)",
     .min = 4, .max = 1e8, .unless = "no-shadow"},

    {"no-collision", OPTION_FLAG, AT(no_collision), NULL,
     "leave out the collision mesh, hulls and hit capsules", .heading = "Collision"},
    {"collision", OPTION_PATH, AT(collision_proxy), "MODEL", "use this model as the collision mesh",
     .unless = "no-collision"},
    {"no-hulls", OPTION_FLAG, AT(no_hulls), .help = "leave out convex hulls"},
    {"hull-vertices", OPTION_INTEGER, AT(hull_vertices), "N",
     "the maximum number of vertices in a convex hull (32)",
     .min = 4, .max = 1024, .unless = "no-collision|no-hulls"},
    {"leaf-size", OPTION_INTEGER, AT(octree.leaf_size), "TRIANGLES",
     "the maximum size of an octree leaf (chosen by cost)",
     .min = 1, .max = KILN_CHILD_MAX_TRIANGLES, .unless = "no-collision"},
    {"octree-depth", OPTION_INTEGER, AT(octree.max_depth), "LEVELS",
     "the maximum depth of the octree (chosen by cost)",
     .min = 1, .max = KILN_OCTREE_MAX_DEPTH, .unless = "no-collision"},

    {"no-clips", OPTION_FLAG, AT(no_clips), NULL, "leave out all animation", .heading = "Clips"},
    {"clips-only", OPTION_FLAG, AT(clips_only),
     .help = "keep only the skeleton and clips, to share between models", .unless = "no-clips"},
    {"clip-error", OPTION_REAL, AT(clip_error), "PERCENT",
     "how far compression may move a vertex, relative to the model's diagonal (0.05)",
     .min = 1e-4, .max = 100, .unless = "no-clips"},
    {"bone-map", OPTION_PATH, AT(bone_map), "FILE.yaml",
     "say which joints of the clip files drive the model's", .unless = "no-clips"},
    {"split-clip", OPTION_TEXTS, AT(clips.splits), SPLIT_SYNTAX,
     "make a clip from a range of frames", .check = check_split, .unless = "no-clips"},
    {"rename-clip", OPTION_TEXTS, AT(clips.renames), RENAME_SYNTAX, "rename a clip",
     .check = check_rename, .unless = "no-clips"},
    {"keep-clip", OPTION_TEXTS, AT(clips.keep), "PATTERN",
     "keep only the clips that match; * is a wildcard", .unless = "no-clips"},
    {"event", OPTION_TEXTS, AT(clips.events), EVENT_SYNTAX, "add a named event",
     .check = check_event, .unless = "no-clips"},
    {"additive", OPTION_TEXTS, AT(clips.additive), "PATTERN",
     "make these clips additive, relative to their first frame", .unless = "no-clips"},
    {"root-motion", OPTION_TEXTS, AT(clips.root_motion), "PATTERN",
     "extract root motion from these clips", .unless = "no-clips"},
    {"root-joint", OPTION_TEXT, AT(clips.root_joint), "NAME",
     "the joint that has the root motion (the highest that moves)",
     .unless = "no-clips", .needs = "root-motion"},

    {"texture-path", OPTION_PATHS, AT(texture_paths), "FOLDER", "also look for textures here",
     .heading = "Materials", .unless = "no-textures"},
    {"normal-map", OPTION_PATH, AT(normal_map), "IMAGE", "one normal map for the whole model",
     .unless = "no-textures"},
    {"env", OPTION_PATH, AT(environment), "IMAGE",
     .help = "an environment map for reflections and ambient light"},
    {"materials", OPTION_PATHS, AT(material_libraries), "FILE.yaml", "override materials by name",
     .maps_offset = AT(material_overrides)},
    {"keep-materials", OPTION_FLAG, AT(keep_materials),
     .help = "don't merge materials that differ only in name"},
    {0}};
// clang-format on

const option_group MODEL_OPTIONS = {ROWS, sizeof(model_options), &DEFAULTS};

model_options default_model_options(void) { return DEFAULTS; }

model_options resolve_model_options(arena *memory, const cook_request *request) {
    model_options options = DEFAULTS;
    texture_storage_options storage = {0};
    settings_apply(memory, request->settings, &MODEL_OPTIONS, &options);
    settings_apply(memory, request->settings, &TEXTURE_OPTIONS, &options.textures);
    settings_apply(memory, request->settings, &TEXTURE_STORAGE_OPTIONS, &storage);
    options.no_textures = storage.no_textures;
    options.embed_textures = storage.embed_textures;
    options.sharing = request->sharing;
    if (request->output)
        options.starter_bone_map = path_join(
            memory, path_folder(memory, request->output),
            string_format(memory, "%s-bone-map.yaml", path_stem(memory, request->output)));

    // Naming clips for an md5 mesh leaves out the other clips in its folder. Its sidecar may edit
    // those, so the sidecar's edits need not match a clip.
    if (request->has_named_sources &&
        string_equal_ignore_case(path_extension(request->sources.items[0]), "md5mesh")) {
        EACH(const option_setting, setting, request->settings) {
            if (setting->origin && setting->value)
                PUSH(memory, options.clips.optional, setting->value);
        }
    }
    return options;
}
