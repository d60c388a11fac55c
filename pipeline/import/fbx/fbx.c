// The entry point of the FBX reader, with the global settings and the warnings for unsupported
// objects.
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

static void identify_exporter(fbx_reader *reader) {
    static const char blender[] = "Blender (stable FBX IO) - ";
    fbx_file *file = reader->file;
    const fbx_node *header = fbx_child(&file->root, "FBXHeaderExtension");
    const char *creator = fbx_string(file, fbx_child(header, "Creator"), 0);
    if (string_starts_with(creator, blender))
        text_read_number(creator + strlen(blender), &reader->blender_release);

    fbx_object info = {.properties = fbx_child(fbx_child(header, "SceneInfo"), "Properties70")};
    EACH(const fbx_object, object, reader->graph->objects) {
        if (fbx_object_is(object, "SceneInfo", NULL)) info = *object;
    }
    reader->from_maya =
        strstr(fbx_property_string(file, &info, "Original|ApplicationName"), "Maya");
}

static const char *describe_unsupported(const fbx_object *object) {
    static const struct {
        const char *class_name, *subclass, *message;
    } unsupported[] = {
        {"Model", "Nurb", "is a NURBS surface, and is left out; convert it to polygons"},
        {"Model", "Nurbs", "is a NURBS surface, and is left out; convert it to polygons"},
        {"Model", "NurbsSurface", "is a NURBS surface, and is left out; convert it to polygons"},
        {"Model", "TrimNurbsSurface",
         "is a NURBS surface, and is left out; convert it to polygons"},
        {"Model", "NurbsCurve", "is a NURBS curve, and is left out"},
        {"Model", "Line", "is a line, and is left out"},
        {"Model", "Patch", "is a patch surface, and is left out; convert it to polygons"},
        {"Model", "LodGroup", "is a LOD group: its first child is drawn, with Kiln's own LODs"},
        {"Deformer", "VertexCacheDeformer", "is a geometry cache, and is left out"},
        {"Constraint", NULL, "is a constraint, and is not evaluated; bake the animation on export"},
        {"Audio", NULL, "is a sound, and is left out"},
    };
    for (size_t i = 0; i < COUNT_OF(unsupported); i++)
        if (fbx_object_is(object, unsupported[i].class_name, unsupported[i].subclass))
            return unsupported[i].message;
    return NULL;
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
                         .stacks = fbx_read_stacks(&graph),
                         .materials = {.memory = source->scratch},
                         .images = {.memory = source->scratch}};
    EACH(const fbx_object, object, graph.objects) {
        const char *message = describe_unsupported(object);
        if (message)
            job_warn(source->work, DIAG_IGNORED_FEATURE, fbx_location(&file, object->node),
                     "\"%s\" %s", object->name, message);
    }
    identify_exporter(&reader);
    read_axes_and_unit(&reader);
    fbx_read_nodes(&reader);
    fbx_read_instances(&reader);
    fbx_read_cameras_and_lights(&reader);
    fbx_bake_clips(&reader);
    return model;
}
