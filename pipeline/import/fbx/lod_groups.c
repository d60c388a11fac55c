// LOD groups. Each child of such a Model is one LOD, and its NodeAttribute has the thresholds
// between them.
#include "pipeline/import/fbx/reader.h"

#include "pipeline/base/string.h"

// Returns the metres in the unit of a threshold, which the file gives after the number.
static double read_threshold_unit(fbx_reader *reader, const fbx_node *property) {
    static const struct {
        const char *name;
        double metres;
    } units[] = {{"mm", 0.001},  {"cm", 0.01},   {"dm", 0.1},    {"m", 1},        {"km", 1000},
                 {"in", 0.0254}, {"ft", 0.3048}, {"yd", 0.9144}, {"mi", 1609.344}};
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (fbx_string_is(property, fbx_first_value_index(property) + 1, units[i].name))
            return units[i].metres;
    return reader->model->unit;
}

static scene_node_lod read_lod(fbx_reader *reader, const fbx_object *settings, uint32_t index) {
    scene_node_lod lod = {.number = index + 1};
    // An artist sets these to look at one LOD while working, so they do not reach the game.
    fbx_property(settings, string_format(reader->scratch, "DisplayLevels|Level%u", index));
    if (index == 0) return lod;
    const char *name = string_format(reader->scratch, "Thresholds|Level%u", index - 1);
    double threshold = fbx_property_real(settings, name, 0);
    if (!(threshold > 0)) return lod;
    if (fbx_property_real(settings, "ThresholdsUsedAsPercentage", 0) != 0)
        lod.screen_height = threshold / 100;
    else
        lod.distance = threshold * read_threshold_unit(reader, fbx_property(settings, name)) /
                       reader->model->unit;
    return lod;
}

void fbx_read_lod_groups(fbx_reader *reader) {
    EACH(const fbx_model, group, reader->models) {
        if (!fbx_object_is(group->object, "Model", "LodGroup")) continue;
        const fbx_object *settings = fbx_first_source(group->object, "NodeAttribute", NULL);
        if (!settings) settings = group->object;
        if (fbx_property_real(settings, "MinMaxDistance", 0) != 0)
            job_warn(reader->work, DIAG_UNSUPPORTED_FEATURE,
                     fbx_location(reader->file, settings->node),
                     "the LOD group \"%s\" has a minimum and a maximum distance, but is drawn at "
                     "every distance",
                     group->object->name);
        static const char *const no_effect[] = {"MinDistance", "MaxDistance", "WorldSpace",
                                                "ThresholdsUsedAsPercentage"};
        for (size_t i = 0; i < COUNT_OF(no_effect); i++) fbx_property(settings, no_effect[i]);
        uint32_t count = 0;
        EACH(const fbx_connection, link, group->object->sources) {
            if (!fbx_object_is(link->object, "Model", NULL) || link->object->index == KILN_NONE)
                continue;
            const fbx_model *child = &reader->models.items[link->object->index];
            if (child->parent != group) continue;
            scene_node_lod *lod = &reader->model->nodes.items[child->node].lod;
            *lod = read_lod(reader, settings, count++);
            lod->group = group->node;
        }
    }
}
