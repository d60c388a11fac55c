#include "pipeline/cli/arguments.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/base/text.h"
#include "pipeline/cli/crash_handler.h"
#include "pipeline/export/obj.h"
#include "pipeline/kinds/sound/sound.h"
#include "runtime/core/nearest.h"

static void export_model(job *work, const kiln_asset *asset, arguments *given, const char *output) {
    source_location where = in_file(work->path);
    model_part part = flag_choice(work, given, "part", PART_RENDER);
    uint32_t lod = flag_integer(work, given, "lod", 0, 1000, 0), levels = 0;
    float time = (float)flag_number(work, given, "time", -1e9, 1e9, 0);
    const char *clip_name = flag_value(given, "clip");
    if (asset->header->kind != KILN_KIND_MODEL)
        job_fail(work, DIAG_UNCLASSIFIED, where,
                 "this blob is no model; export it as .png, .exr or .dds");
    EACH(const kiln_mesh, mesh, asset->meshes) {
        levels = mesh->lod_count > levels ? mesh->lod_count : levels;
    }
    if (lod > 0 && lod >= levels)
        job_fail(work, DIAG_UNCLASSIFIED, where, "there is no LOD %u; the last is %u", lod,
                 levels ? levels - 1 : 0);
    if ((part == PART_COLLISION && !asset->triangles.count) ||
        (part == PART_SHADOW && !asset->shadows.count))
        job_fail(work, DIAG_UNCLASSIFIED, where, "this blob has no %s mesh",
                 flag_value(given, "part"));

    kiln_pose pose = make_pose(work, asset);
    if (clip_name) {
        kiln_error error;
        uint32_t clip = kiln_find_clip(asset, clip_name, &error);
        if (clip == KILN_NONE) job_fail(work, DIAG_UNCLASSIFIED, where, "%s", error.message);
        kiln_pose_sample(asset, clip, time, &pose);
        kiln_pose_resolve(asset, &pose);
    }
    write_obj(work, output, asset, &pose, part, lod, flag_value(given, "with-textures"));
}

static uint32_t choose_texture(job *work, const kiln_asset *asset, const char *wanted) {
    source_location where = in_file(work->path);
    if (asset->textures.count == 0)
        job_fail(work, DIAG_UNCLASSIFIED, where, "this blob has no texture; export it as .obj");
    if (!wanted) return 0;
    kiln_nearest nearest = {.wanted = wanted};
    for (uint32_t i = 0; i < asset->textures.count; i++) {
        const char *name = kiln_string(asset, asset->textures.items[i].name);
        if (string_equal(wanted, name) ||
            string_equal(wanted, string_format(work->memory, "%u", i)))
            return i;
        kiln_nearest_offer(&nearest, name);
    }
    job_fail(work, DIAG_UNCLASSIFIED, where, "no texture has the name or number \"%s\"; %s", wanted,
             kiln_nearest_text(&nearest));
}

static void export_texture(job *work, const kiln_asset *asset, arguments *given,
                           const char *output) {
    uint32_t mip = flag_integer(work, given, "mip", 0, 1000, KILN_NONE),
             face = flag_choice(work, given, "face", KILN_NONE);
    uint32_t index = choose_texture(work, asset, flag_value(given, "texture"));
    const kiln_texture *texture = &asset->textures.items[index];
    if (mip != KILN_NONE && mip >= texture->mip_count)
        job_fail(work, DIAG_UNCLASSIFIED, in_file(work->path), "there is no mip %u; the last is %u",
                 mip, texture->mip_count - 1);
    if (face != KILN_NONE && texture->face_count == 1)
        job_fail(work, DIAG_UNCLASSIFIED, in_file(work->path),
                 "this texture is no cubemap, so it has no faces");
    bytes file = texture_export(work, asset, index, mip, face, output);
    file_write(work, output, &file, 1);
}

static void export_asset(job *work, const kiln_asset *asset, void *context) {
    const char *output = flag_value(context, "output");
    if (string_equal_ignore_case(path_extension(output), "wav")) {
        bytes file = sound_export(work, asset);
        file_write(work, output, &file, 1);
        return;
    }
    (string_equal_ignore_case(path_extension(output), "obj") ? export_model : export_texture)(
        work, asset, context, output);
}

static void refuse_idle_flags(job *work, arguments *given, const char *output) {
    bool is_model = string_equal_ignore_case(path_extension(output), "obj");
    bool is_sound = string_equal_ignore_case(path_extension(output), "wav");
    const char *others = is_model   ? "texture|mip|face"
                         : is_sound ? "texture|mip|face|clip|time|lod|part|with-textures"
                                    : "clip|time|lod|part|with-textures";
    for (const flag *f = given->command->flags; f->name; f++)
        if (flag_value(given, f->name) && parse_choice(f->name, others) != KILN_NONE)
            usage_error(work, given, "--%s does not apply to %s, which is %s", f->name, output,
                        is_model   ? "a model"
                        : is_sound ? "a sound"
                                   : "an image");
    if (flag_value(given, "time") && !flag_value(given, "clip"))
        usage_error(work, given, "--time needs --clip");
    model_part part = flag_choice(work, given, "part", PART_RENDER);
    if (part == PART_COLLISION && flag_value(given, "clip"))
        usage_error(work, given, "the collision mesh is always at rest, so --clip does nothing");
    if (part != PART_RENDER && flag_value(given, "lod"))
        usage_error(work, given, "only the render mesh has levels, so --lod does nothing");
}

static void run(job *work, arguments *given) {
    report_crashes(work);
    const char *output = required_flag(work, given, "output");
    if (parse_choice(path_extension(output), "obj|png|exr|dds|wav") == KILN_NONE)
        usage_error(work, given, "the output must end in .obj, .png, .exr, .dds or .wav");
    refuse_idle_flags(work, given, output);
    with_blob(work, given->operands.items[0], false, export_asset, given);
}

const command EXPORT_COMMAND = {
    .name = "export",
    .operands = "BLOB -o OUT.obj|OUT.png|OUT.exr|OUT.dds|OUT.wav [options]",
    .summary = "Write out what a game gets from a blob: a pose, a texture or a sound.",
    .examples = "  kiln export hero.kiln -o pose.obj --clip run --time 0.4\n"
                "  kiln export hero.kiln -o skin.png --texture 0\n"
                "  kiln export sky.kiln -o top.exr --face +y --mip 2\n",
    .flags =
        (const flag[]){
            {"output", 'o', "FILE", "where to write; its extension says what"},
            {"clip", 0, "NAME", "pose the model by this clip (the rest pose)"},
            {"time", 0, "SECONDS", "at this time (0)"},
            {"lod", 0, "N", "the level of detail (0)"},
            {"part", 0, "render|collision|shadow", "which mesh (render)"},
            {"with-textures", 0, NULL, "also write the textures that the .mtl would name"},
            {"texture", 0, "NAME|N", "which of a blob's textures (the first)"},
            {"mip", 0, "N", "one mip (0, or all for a DDS)"},
            {"face", 0, "+x|-x|+y|-y|+z|-z", "one face of a cubemap (all, as a cross)"},
            {0}},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
