// The Animation page (clips, blending and morph sliders) and the timeline.
#include "panels/panels.h"

// Draws the clip list, the playback settings, and the controls for blending in a second clip.
static void draw_clips(viewer &app) {
    const document &doc = *app.doc;
    clip_selection &clips = app.state.clips;
    vector<string> names = {"None"};
    heading("Clips");
    float rows = float(std::min<size_t>(doc.asset.clips.count + 1, 10));
    ImGui::BeginChild("clips", {0, rows * ImGui::GetTextLineHeightWithSpacing()});
    if (list_row(0, "Rest pose", clips.first == KILN_NONE)) clips = {};
    for (uint32_t i = 0; i < doc.asset.clips.count; i++) {
        const kiln_clip &clip = doc.asset.clips.items[i];
        names.emplace_back(doc.name(clip.name));
        if (list_row(1 + i, names.back(), clips.first == i, format("%.2f s", clip.duration)))
            clips.first = i, clips.time = 0;
    }
    ImGui::EndChild();
    slider("Speed", app.playback.speed, -4, 4, "× %.2f");
    checkbox("Loop", app.playback.loops);
    if (clips.first == KILN_NONE) return;
    const kiln_clip &clip = doc.asset.clips.items[clips.first];
    label_value("Compressed", format_bytes(clip.packed_size) + ", max error " +
                                  format_length(kiln_max(clip.error, 1e-6f)));

    heading("Blend");
    uint32_t second = clips.second + 1;
    if (combo_box("With", second, names)) {
        clips.blend = second == 0 ? 0 : clips.second == KILN_NONE ? 0.5f : clips.blend;
        clips.second = second - 1;
    }
    if (clips.second != KILN_NONE) slider("Amount", clips.blend, 0, 1);
}

// Draws a slider for each morph. It follows the animation until the user moves it, and then
// overrides the animation.
static void draw_morphs(viewer &app) {
    const document &doc = *app.doc;
    vector<morph_setting> &morphs = app.state.morphs;
    heading("Morphs");
    bool any_overridden = false;
    for (const morph_setting &morph : morphs) any_overridden |= morph.is_overridden;
    if (button("Reset all", any_overridden, "Let the clips control the morphs again."))
        morphs.assign(morphs.size(), {});
    for_each_visible_row(morphs.size(), [&](size_t i) {
        const char *name = doc.name(doc.asset.morphs.items[i].name);
        float weight = doc.pose.morphs[i];
        ImGui::PushID(int(i));
        ImGui::SetNextItemWidth(130);
        if (ImGui::SliderFloat("", &weight, 0, 1, "%.2f") && isfinite(weight))
            morphs[i] = {true, weight};
        record_control(format("Morph %s", name));
        ImGui::PopID();
        ImGui::SameLine();
        text_line(name, morphs[i].is_overridden ? ACCENT_COLOR : TEXT_COLOR);
    });
}

void draw_animation_page(viewer &app) {
    const kiln_asset &asset = app.doc->asset;
    if (asset.clips.count) draw_clips(app);
    if (asset.morphs.count) draw_morphs(app);
    draw_bone_map(app);
    if (!asset.clips.count && !asset.morphs.count) hint("This asset has no clips and no morphs.");
}

// Draws a marker for each of the clip's events over the timeline slider that was just added.
static void draw_event_markers(const document &doc, const kiln_clip &clip) {
    const float inset = 2 + ImGui::GetStyle().GrabMinSize / 2;
    ImVec2 min = ImGui::GetItemRectMin(), max = ImGui::GetItemRectMax();
    for (const kiln_event &event :
         as_span(doc.asset.events).subspan(clip.first_event, clip.event_count)) {
        float x = min.x + inset + (max.x - min.x - 2 * inset) * event.time / clip.duration;
        ImGui::GetWindowDrawList()->AddTriangleFilled({x - 4, min.y}, {x + 4, min.y},
                                                      {x, min.y + 7}, WARNING_COLOR);
        if (fabsf(ImGui::GetIO().MousePos.x - x) < 5) tooltip(doc.name(event.name));
    }
}

void draw_timeline(viewer &app) {
    const document &doc = *app.doc;
    clip_selection &clips = app.state.clips;
    float duration = clip_duration(doc, clips), rate = clip_frame_rate(doc, clips),
          time = clips.time;
    const char *label = app.playback.is_playing ? "Pause" : "Play";
    if (ImGui::Button(label, {56, 0})) app.toggle_playing();
    record_control(label);
    ImGui::PushButtonRepeat(true);
    ImGui::SameLine();
    if (button("<", duration > 0, "One frame back (Left)")) app.step_frames(-1);
    ImGui::SameLine();
    if (button(">", duration > 0, "One frame forward (Right)")) app.step_frames(1);
    ImGui::PopButtonRepeat();
    ImGui::SameLine();
    if (!(duration > 0))
        return text_line(clips.first == KILN_NONE ? "Rest pose" : "A single frame", DIM_COLOR);

    float last = roundf(duration * rate);
    ImGui::SetNextItemWidth(
        -ImGui::CalcTextSize(format(" Frame %.0f of %.0f", last, last).c_str()).x);
    if (ImGui::SliderFloat("##time", &time, 0, duration, "%.3f s")) {
        clips.time = kiln_clamp(time, 0, duration);
        app.playback.is_playing = false;
    }
    record_control("Time");
    if (clips.first != KILN_NONE) draw_event_markers(doc, doc.asset.clips.items[clips.first]);
    ImGui::SameLine();
    text_line(format("Frame %.0f of %.0f", clips.time * rate, last), DIM_COLOR);
}
