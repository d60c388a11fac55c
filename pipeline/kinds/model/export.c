#include "pipeline/kinds/model/export.h"

#include "pipeline/export/obj.h"

typedef struct model_export_options {
    const char *clip; // NULL for the rest pose
    double time;
    uint32_t lod;
    uint32_t part; // a model_part
    bool with_textures;
} model_export_options;

#define AT(field) offsetof(model_export_options, field)

// clang-format off
const option_group MODEL_EXPORT_OPTIONS = {
    .size = sizeof(model_export_options),
    .options = (const option[]){
        {"clip", OPTION_TEXT, AT(clip), "NAME", "pose the model with this clip (the rest pose)",
         .heading = "Models"},
        {"time", OPTION_REAL, AT(time), "SECONDS", "the time in the clip (0)",
         .min = -1e9, .max = 1e9, .needs = "clip"},
        {"lod", OPTION_INTEGER, AT(lod), "N", "the level of detail (0)", .max = 1000},
        {"part", OPTION_CHOICE, AT(part), "render|collision|shadow", .help = "which mesh (render)"},
        {"with-textures", OPTION_FLAG, AT(with_textures),
         .help = "also write the textures, and name them in the .mtl"},
        {0}}};
// clang-format on

const char *check_export_usage(arena *memory, setting_list settings) {
    const model_export_options *options = settings_resolve(memory, settings, &MODEL_EXPORT_OPTIONS);
    if (options->part == PART_COLLISION && options->clip)
        return "the collision mesh is always in the rest pose, so --clip does nothing";
    if (options->part != PART_RENDER && settings_have_on_command_line(settings, "lod"))
        return "only the render mesh has LODs, so --lod does nothing";
    return NULL;
}

// Fails the job unless the blob has the mesh and the LOD that the options ask for.
static void check_blob(job *work, const kiln_asset *asset, const model_export_options *options) {
    source_location where = in_file(work->path);
    if (asset->header->kind != KILN_KIND_MODEL)
        job_fail(work, DIAG_WRONG_ASSET_KIND, where,
                 "this blob is not a model; export it as .png, .exr or .dds");
    uint32_t lod_count = 1;
    EACH(const kiln_mesh, mesh, asset->meshes) {
        if (mesh->lod_count > lod_count) lod_count = mesh->lod_count;
    }
    if (options->lod >= lod_count)
        job_fail(work, DIAG_NOT_IN_BLOB, where, "there is no LOD %u; the last is %u", options->lod,
                 lod_count - 1);
    if (options->part == PART_COLLISION && !asset->triangles.count)
        job_fail(work, DIAG_NOT_IN_BLOB, where, "this blob has no collision mesh");
    if (options->part == PART_SHADOW && !asset->shadows.count)
        job_fail(work, DIAG_NOT_IN_BLOB, where, "this blob has no shadow mesh");
}

void export_obj(job *work, const kiln_asset *asset, setting_list settings, const char *path) {
    const model_export_options *options =
        settings_resolve(work->memory, settings, &MODEL_EXPORT_OPTIONS);
    check_blob(work, asset, options);
    kiln_pose pose = make_pose(work, asset);
    if (options->clip) {
        kiln_error error;
        uint32_t clip = kiln_find_clip(asset, options->clip, &error);
        if (clip == KILN_NONE)
            job_fail(work, DIAG_UNKNOWN_NAME, in_file(work->path), "%s", error.message);
        kiln_pose_sample(asset, clip, (float)options->time, &pose);
        kiln_pose_resolve(asset, &pose);
    }
    write_obj(work, path, asset, &pose, options->part, options->lod, options->with_textures);
}
