// The bone map of the selected clip, on the Animation page.
#include "panels/panels.h"

static const char *describe_method(uint32_t method) {
    return method == KILN_TRANSFER_RETARGETED  ? "Retargeted"
           : method == KILN_TRANSFER_CONVERTED ? "Same rig, converted"
                                               : "Copied";
}

// Leaves out a namespace, which would fill the narrow panel.
static string short_name(const string &name) { return name.substr(name.find_last_of(":|") + 1); }

static void draw_joint_row(viewer &app, size_t row, const kiln_mapped_joint &joint) {
    const document &doc = *app.doc;
    string source = doc.name(joint.source), details = doc.node_name(joint.node);
    if (list_row(row, short_name(details), app.state.selected.node == joint.node,
                 source.empty() ? "none" : short_name(source)))
        app.select(joint.node);
    if (*doc.name(joint.part)) details += format(" (%s)", doc.name(joint.part));
    details += source.empty() ? " follows its parent" : " follows " + source;
    if (joint.blend != 0)
        details += format(", with %.0f%% of %s", 100 * joint.blend, doc.name(joint.blend_source));
    tooltip(details);
}

void draw_bone_map(viewer &app) {
    const document &doc = *app.doc;
    const kiln_bone_map *map = find_bone_map(doc, app.state.clips.first);
    if (!map) return;
    heading("Bone map");
    label_value("From", doc.name(map->source));
    label_value("Method", describe_method(map->method));
    label_value("Travel", format("× %.3g", map->scale));
    if (checkbox("Side by side", app.state.shows_source_rig))
        app.wants_rigs_framed = app.state.shows_source_rig;
    if (app.state.shows_source_rig && !app.clip_rig.problem.empty())
        text_wrapped(app.clip_rig.problem, WARNING_COLOR);
    ImGui::PushID("bone map");
    for_each_visible_row(map->joint_count, [&](size_t row) {
        draw_joint_row(app, row, doc.asset.mapped_joints.items[map->first_joint + row]);
    });
    ImGui::PopID();
}
