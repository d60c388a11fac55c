// The viewer's commands and its per-frame update. The document (`doc`) is the loaded asset, and a
// sidecar is the YAML file of cook options beside a source.
#include "app/viewer.h"

#include "view/copy_as_c.h"

#include <SDL.h>

void viewer::set_status(const string &text, bool is_error) {
    status_text = text;
    status_is_error = is_error;
}

// Replaces the document with the result of a cook. The view state is kept if it is the same file,
// and reset otherwise. After a failed cook the old document stays.
void viewer::load_cooked(cooked_file file) {
    cook_count++;
    diagnostics = file.diagnostics;
    has_failed = true;
    if (!file.asset) return;
    std::unique_ptr<document> loaded;
    try {
        loaded = std::make_unique<document>(std::move(file), renderer);
    } catch (const viewer_error &exception) {
        diagnostics.push_back({true, path_file_name(loader.path), exception.what()});
        return;
    }
    has_failed = false;
    if (doc && doc->file.path == loader.path &&
        doc->asset.header->kind == loaded->asset.header->kind) {
        remap_view_state(state, *doc, *loaded);
        edits.discard_saved();
        needs_framing |= size_changed_greatly(*doc, *loaded);
    } else {
        reset_view_state(state, *loaded);
        edits = {}, panels = {}, playback = {};
        needs_framing = true;
        set_status("");
        if (!loaded->is_3d() || page == TEXTURES_PAGE)
            page = loaded->is_3d() ? DISPLAY_PAGE : TEXTURES_PAGE;
    }
    source_image.reset();
    clip_rig.reset();
    source_report_task.cancel();
    source_report.reset();
    doc = std::move(loaded);
    sidecar = read_sidecar(loader.path);
    if (doc->is_model() && doc->file.is_source)
        source_report_task.start([path = loader.path](const cancel_flag &is_cancelled) {
            return inspect_source(path, is_cancelled);
        });
}

bool viewer::poll() {
    bool was_cooking = loader.is_cooking(), needs_redraw = source_image.poll(renderer);
    needs_redraw |= clip_rig.poll(renderer);
    bool shows_blob = doc && !doc->file.is_source && !has_failed;
    if (std::unique_ptr<cooked_file> file =
            loader.poll(shows_blob ? doc->file.library.get() : nullptr))
        load_cooked(std::move(*file));
    if (std::unique_ptr<json_handle> report = source_report_task.take_result()) {
        source_report = std::move(*report);
        needs_redraw = true;
    }
    return needs_redraw || was_cooking != loader.is_cooking();
}

bool viewer::shows_texture() const {
    return page == TEXTURES_PAGE && doc->gpu && doc->asset.textures.count;
}

void viewer::update(float seconds) {
    if (!doc) return;
    float duration = clip_duration(*doc, state.clips), &time = state.clips.time;
    playback.is_playing &= duration > 0;
    if (playback.is_playing) {
        time += seconds * playback.speed;
        if (playback.loops) time -= duration * floorf(time / duration);
        playback.is_playing = time >= 0 && time <= duration;
        time = kiln_clamp(time, 0, duration);
    }
    doc->apply_edits(edits);
    doc->update_visibility(state.show_hidden_meshes);
    apply_pose(*doc, state);
    clip_rig.update(*doc, state);
    if (wants_rigs_framed && clip_rig.shown()) {
        state.camera.frame(kiln_bounds_union(doc->rest_bounds(), clip_rig.bounds), aspect());
        wants_rigs_framed = false;
    }
    if (shows_texture() && !source_report_task.is_busy())
        source_image.request(*doc, source_report.get(), state.preview.texture);
}

frame_desc viewer::build_main_frame() const {
    return shows_texture()
               ? build_texture_frame(*doc, state.preview, panes[0].width, panes[0].height)
               : build_view_frame(*doc, state, panes[0].width, panes[0].height);
}

void viewer::select(uint32_t node) {
    state.selected.node = node;
    panels.scroll_to_selection = node != KILN_NONE;
}

void viewer::step_frames(int count) {
    float rate = clip_frame_rate(*doc, state.clips), &time = state.clips.time;
    playback.is_playing = false;
    time = kiln_clamp((roundf(time * rate) + float(count)) / rate, 0,
                      clip_duration(*doc, state.clips));
}

// Plays or pauses. Playing starts the first clip if none is selected, and rewinds a finished one.
void viewer::toggle_playing() {
    clip_selection &clips = state.clips;
    if (clips.first == KILN_NONE && doc->asset.clips.count) clips.first = 0;
    playback.is_playing = !playback.is_playing;
    float duration = clip_duration(*doc, clips);
    if (playback.is_playing && clips.time == (playback.speed < 0 ? 0 : duration))
        clips.time = duration - clips.time;
}

bool viewer::save_settings(const vector<sidecar_setting> &settings) {
    string name = path_file_name(sidecar_path(doc->file.path));
    try {
        save_to_sidecar(doc->file.path, settings);
    } catch (const viewer_error &exception) {
        set_status(
            format("Nothing was saved, and %s is as it was: %s", name.c_str(), exception.what()),
            true);
        return false;
    }
    set_status("Saved " + name);
    sidecar = read_sidecar(doc->file.path);
    loader.recook();
    return true;
}

bool viewer::save_edits() {
    if (!can_save() || !save_settings(edits.unsaved_settings())) return false;
    edits.mark_saved();
    return true;
}

void viewer::copy_as_c() {
    frame_desc desc = build_main_frame();
    if (SDL_SetClipboardText(generate_program(*doc, state, desc).c_str()) != 0)
        return set_status(format("Nothing was copied: %s", SDL_GetError()), true);
    set_status(
        desc.lines.size() > MAX_COPIED_LINES
            ? format("Copied a program, without the %zu lines of the overlays", desc.lines.size())
            : "Copied a program that shows this view");
}
