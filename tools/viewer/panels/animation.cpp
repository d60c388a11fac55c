// Clips, morphs and the timeline.
#include "panels/panels.h"

static void draw_clips(viewer &app) {
    const document &shown = *app.shown;
    clip_choice &clips = app.chosen.clips;
    vector<string> names = {"Nothing"};
    heading("Clips");
    float rows = float(std::min<size_t>(shown.asset.clips.count + 1, 10));
    ImGui::BeginChild("clips", {0, rows * ImGui::GetTextLineHeightWithSpacing()});
    if (list_row(0, "Rest pose", clips.first == KILN_NONE)) clips = {};
    for (uint32_t i = 0; i < shown.asset.clips.count; i++) {
        const kiln_clip &clip = shown.asset.clips.items[i];
        names.emplace_back(shown.name(clip.name));
        if (list_row(1 + i, names.back(), clips.first == i, format("%.2f s", clip.duration)))
            clips.first = i, clips.time = 0;
    }
    ImGui::EndChild();
    slider("Speed", app.playback.speed, -4, 4, "× %.2f");
    checkbox("Loop", app.playback.loops);
    if (clips.first == KILN_NONE) return;
    const kiln_clip &clip = shown.asset.clips.items[clips.first];
    fact("Stored in", describe_bytes(clip.packed_size) + ", at most " +
                          describe_length(kiln_max(clip.error, 1e-6f)) + " off");

    heading("Blend");
    uint32_t second = clips.second + 1;
    if (choice("With", second, names)) {
        clips.blend = second == 0 ? 0 : clips.second == KILN_NONE ? 0.5f : clips.blend;
        clips.second = second - 1;
    }
    if (clips.second != KILN_NONE) slider("Amount", clips.blend, 0, 1);
}

// A slider follows the clips until it is moved, and then holds.
static void draw_morphs(viewer &app) {
    const document &shown = *app.shown;
    vector<morph_setting> &morphs = app.chosen.morphs;
    heading("Morphs");
    bool any_is_held = false;
    for (const morph_setting &morph : morphs) any_is_held |= morph.is_held;
    if (button("Release all", any_is_held, "Let the clips move the morphs again."))
        morphs.assign(morphs.size(), {});
    visible_rows(morphs.size(), [&](size_t i) {
        const char *name = shown.name(shown.asset.morphs.items[i].name);
        float weight = shown.pose.morphs[i];
        ImGui::PushID(int(i));
        ImGui::SetNextItemWidth(130);
        if (ImGui::SliderFloat("", &weight, 0, 1, "%.2f") && isfinite(weight))
            morphs[i] = {true, weight};
        note_control(format("Morph %s", name));
        ImGui::PopID();
        ImGui::SameLine();
        say_on_one_line(name, morphs[i].is_held ? ACCENT_COLOR : TEXT_COLOR);
    });
}

void draw_animation_page(viewer &app) {
    const kiln_asset &asset = app.shown->asset;
    if (asset.clips.count) draw_clips(app);
    if (asset.morphs.count) draw_morphs(app);
    if (!asset.clips.count && !asset.morphs.count) hint("This asset has no clips and no morphs.");
}

// Over the slider that was just drawn.
static void mark_events(const document &shown, const kiln_clip &clip) {
    const float inset = 2 + ImGui::GetStyle().GrabMinSize / 2;
    ImVec2 least = ImGui::GetItemRectMin(), most = ImGui::GetItemRectMax();
    for (const kiln_event &event :
         each(shown.asset.events).subspan(clip.first_event, clip.event_count)) {
        float x = least.x + inset + (most.x - least.x - 2 * inset) * event.time / clip.duration;
        ImGui::GetWindowDrawList()->AddTriangleFilled({x - 4, least.y}, {x + 4, least.y},
                                                      {x, least.y + 7}, WARNING_COLOR);
        if (fabsf(ImGui::GetIO().MousePos.x - x) < 5) tooltip(shown.name(event.name));
    }
}

void draw_timeline(viewer &app) {
    const document &shown = *app.shown;
    clip_choice &clips = app.chosen.clips;
    float duration = duration_of(shown, clips), rate = frame_rate_of(shown, clips),
          time = clips.time;
    const char *label = app.playback.is_playing ? "Pause" : "Play";
    if (ImGui::Button(label, {56, 0})) app.toggle_playing();
    note_control(label);
    ImGui::PushButtonRepeat(true);
    ImGui::SameLine();
    if (button("<", duration > 0, "One frame back (Left)")) app.step_frames(-1);
    ImGui::SameLine();
    if (button(">", duration > 0, "One frame on (Right)")) app.step_frames(1);
    ImGui::PopButtonRepeat();
    ImGui::SameLine();
    if (!(duration > 0))
        return say_on_one_line(clips.first == KILN_NONE ? "Rest pose" : "A single frame",
                               FAINT_COLOR);

    float last = roundf(duration * rate);
    ImGui::SetNextItemWidth(
        -ImGui::CalcTextSize(format(" Frame %.0f of %.0f", last, last).c_str()).x);
    if (ImGui::SliderFloat("##time", &time, 0, duration, "%.3f s")) {
        clips.time = kiln_clamp(time, 0, duration);
        app.playback.is_playing = false;
    }
    note_control("Time");
    if (clips.first != KILN_NONE) mark_events(shown, shown.asset.clips.items[clips.first]);
    ImGui::SameLine();
    say_on_one_line(format("Frame %.0f of %.0f", clips.time * rate, last), FAINT_COLOR);
}
