// The entry point of the COLLADA reader, with the version, the unit and the up axis.
#include "pipeline/import/collada/reader.h"

#include "pipeline/base/string.h"

static double read_unit(collada_reader *reader, xml_element *asset, double fallback) {
    return collada_number_attribute(reader, xml_child(asset, "unit"), "meter", fallback);
}

static void read_axes_and_unit(collada_reader *reader, xml_element *asset) {
    scene *model = reader->model;
    const xml_element *up = xml_child(asset, "up_axis");
    if (string_equal_ignore_case(xml_text(up), "Z_UP"))
        scene_axes(1, 3, -2, &model->axes);
    else if (string_equal_ignore_case(xml_text(up), "X_UP"))
        scene_axes(-2, 1, 3, &model->axes);
    else if (*xml_text(up) && !string_equal_ignore_case(xml_text(up), "Y_UP"))
        job_warn(reader->work, DIAG_INVALID_DATA, collada_location(reader, up),
                 "the up axis is not X_UP, Y_UP or Z_UP, so Y is taken as up");
    model->unit = read_unit(reader, asset, 1);
    if (model->unit > 1e-12) return;
    job_warn(reader->work, DIAG_INVALID_DATA, collada_location(reader, asset),
             "the unit is %g m, so 1 m is taken", model->unit);
    model->unit = 1;
}

// Any part of a file may state its own unit and up axis, which Kiln does not apply.
static void check_local_assets(collada_reader *reader, xml_element *global) {
    const char *global_up = xml_text(xml_child(global, "up_axis"));
    double unit = reader->model->unit;
    EACH(xml_element, asset, reader->document.elements) {
        if (!xml_has_tag(asset, "asset") || asset == global || !asset->parent->is_consumed)
            continue;
        const char *up = xml_text(xml_child(asset, "up_axis"));
        if (fabs(read_unit(reader, asset, unit) - unit) > 1e-6 * unit ||
            (*up && !string_equal(up, *global_up ? global_up : "Y_UP")))
            collada_ignore(reader, asset,
                           string_format(reader->scratch, "the unit or up axis of a single <%s>",
                                         asset->parent->tag));
    }
}

static xml_element *find_visual_scene(collada_reader *reader) {
    const xml_element *instance =
        xml_child(xml_child(reader->root, "scene"), "instance_visual_scene");
    if (instance) return collada_follow(reader, instance, "url", "visual_scene");
    xml_element *first = xml_descendant(reader->root, "visual_scene");
    if (!first)
        job_fail(reader->work, DIAG_INVALID_DATA, collada_location(reader, reader->root),
                 "the file has no <visual_scene>");
    return first;
}

scene import_collada(const import_source *source) {
    scene model = scene_make(source->path);
    const hash_table empty = {.memory = source->scratch};
    collada_reader reader = {.source = source,
                             .work = source->work,
                             .scratch = source->scratch,
                             .model = &model,
                             .document = xml_parse(source),
                             .budget = read_budget_for(source->file.size / 2),
                             .ignored = ignored_features_make(source->scratch),
                             .element_groups = empty,
                             .scene_nodes = empty,
                             .materials = empty};
    xml_element *root = reader.root = xml_consume(reader.document.elements.items);
    if (!xml_has_tag(root, "COLLADA"))
        job_fail(source->work, DIAG_UNKNOWN_FORMAT, collada_location(&reader, root),
                 "expected <COLLADA>, but found <%s>", root->tag);
    const char *version = xml_attribute(root, "version");
    if (version[0] == '1' && version[1] == '.' && version[2] >= '0' && version[2] < '4')
        job_fail(source->work, DIAG_UNSUPPORTED_FEATURE, collada_location(&reader, root),
                 "this is COLLADA %s, and Kiln reads 1.4 and 1.5; export it again", version);
    model.format = string_starts_with(version, "1.5") ? "COLLADA 1.5" : "COLLADA 1.4";

    xml_element *asset = xml_child(root, "asset");
    reader.authoring_tool = xml_text(xml_descendant(asset, "authoring_tool"));
    collada_index_elements(&reader);
    read_axes_and_unit(&reader, asset);
    xml_element *visual_scene = find_visual_scene(&reader);
    collada_read_channels(&reader);
    collada_read_nodes(&reader, visual_scene);
    collada_read_instances(&reader);
    collada_read_clips(&reader, visual_scene);
    check_local_assets(&reader, asset);
    collada_report_unread(&reader);
    if (reader.has_decimal_comma)
        job_note(source->work, DIAG_DECIMAL_COMMA, in_file(source->path),
                 "the numbers have decimal commas, which are read as points");
    return model;
}
