// The entry point of the FBX reader, with the global settings.
#include "pipeline/import/fbx/reader.h"

#include "pipeline/base/string.h"

#include <string.h>

static int read_axis(const fbx_object *settings, const char *name, const char *sign, int fallback) {
    double axis = fbx_property_real(settings, name, fallback);
    int number = axis >= 0 && axis <= 2 ? (int)axis + 1 : 0;
    return fbx_property_real(settings, sign, 1) < 0 ? -number : number;
}

static void read_axes_and_unit(fbx_reader *reader) {
    const fbx_object *settings = &reader->graph->settings;
    scene *model = reader->model;
    source_location where = fbx_location(reader->file, settings->properties);
    if (!scene_axes(read_axis(settings, "CoordAxis", "CoordAxisSign", 0),
                    read_axis(settings, "UpAxis", "UpAxisSign", 1),
                    read_axis(settings, "FrontAxis", "FrontAxisSign", 2), &model->axes)) {
        job_warn(reader->work, DIAG_INVALID_DATA, where,
                 "the axis settings contradict each other, so Y is taken as up");
        model->axes = AFFINE_IDENTITY;
    }
    model->unit = fbx_property_real(settings, "UnitScaleFactor", 1) / 100;
    if (!(model->unit > 1e-12)) {
        job_warn(reader->work, DIAG_INVALID_DATA, where, "the unit is %g cm, so 1 cm is taken",
                 model->unit * 100);
        model->unit = 0.01;
    }
}

static fbx_exporter identify_exporter(fbx_file *file, const fbx_graph *graph) {
    static const char blender[] = "Blender (stable FBX IO) - ";
    const fbx_node *header = fbx_child(&file->root, "FBXHeaderExtension");
    const char *creator = fbx_string(file, fbx_child(header, "Creator"), 0);
    if (string_starts_with(creator, blender)) {
        double release = 0;
        text_read_number(creator + strlen(blender), &release);
        return release >= 2.8 ? FBX_FROM_BLENDER : FBX_FROM_OLD_BLENDER;
    }
    fbx_object info = {.properties = fbx_child(fbx_child(header, "SceneInfo"), "Properties70")};
    EACH(const fbx_object, object, graph->objects) {
        if (fbx_object_is(object, "SceneInfo", NULL)) info = *object;
    }
    const char *program = fbx_property_string(file, &info, "Original|ApplicationName");
    return strstr(program, "Maya")                      ? FBX_FROM_MAYA
           : string_matches(program, "*3ds Max*", true) ? FBX_FROM_3DS_MAX
                                                        : FBX_FROM_OTHER;
}

scene import_fbx(const import_source *source) {
    fbx_file file = fbx_parse(source);
    fbx_graph graph = fbx_graph_build(&file);
    scene model = scene_make(source->path);
    model.format = string_format(source->work->memory, "FBX %u.%u %s", file.version / 1000,
                                 file.version / 100 % 10, file.binary ? "binary" : "ASCII");
    fbx_reader reader = {.work = source->work,
                         .scratch = source->scratch,
                         .file = &file,
                         .graph = &graph,
                         .model = &model,
                         .exporter = identify_exporter(&file, &graph),
                         .stacks = fbx_read_stacks(&graph),
                         .morphs = {.memory = source->scratch},
                         .morph_names = {.memory = source->scratch},
                         .materials = {.memory = source->scratch},
                         .images = {.memory = source->scratch}};
    read_axes_and_unit(&reader);
    fbx_read_nodes(&reader);
    fbx_read_instances(&reader);
    fbx_read_lod_groups(&reader);
    fbx_read_cameras_and_lights(&reader);
    fbx_bake_clips(&reader);
    fbx_report_unread(&reader);
    return model;
}
