#include "viewer.h"

#include "save/program.h"

#include <SDL.h>

void viewer::tell(const string &text, bool is_error) {
    notice = text;
    notice_is_error = is_error;
}

void viewer::take_cooked(cooked_file file) {
    cook_count++;
    diagnostics = file.diagnostics;
    has_failed = true;
    if (!file.asset) return;
    std::unique_ptr<document> fresh;
    try {
        fresh = std::make_unique<document>(std::move(file), renderer);
    } catch (const failure &problem) {
        diagnostics.push_back({true, file_name_of(files.path), problem.what()});
        return;
    }
    has_failed = false;
    if (shown && shown->file.path == files.path &&
        shown->asset.header->kind == fresh->asset.header->kind) {
        carry_over(chosen, *shown, *fresh);
        edits.forget_saved();
        must_frame |= has_other_size(*shown, *fresh);
    } else {
        set_up_anew(chosen, *fresh);
        edits = {}, panels = {}, playback = {};
        must_frame = true;
        tell("");
        if (!fresh->has_space() || page == TEXTURES_PAGE)
            page = fresh->has_space() ? DISPLAY_PAGE : TEXTURES_PAGE;
    }
    compared.forget();
    outline_task.cancel();
    outline.reset();
    shown = std::move(fresh);
    sidecar = read_sidecar(files.path);
    if (shown->is_model() && shown->file.is_source)
        outline_task.start([path = files.path](const cancel_flag &is_cancelled) {
            return inspect_source(path, is_cancelled);
        });
}

bool viewer::poll() {
    bool was_cooking = files.is_cooking(), has_news = compared.poll(renderer);
    bool shows_blob = shown && !shown->file.is_source && !has_failed;
    if (std::unique_ptr<cooked_file> file =
            files.poll(shows_blob ? shown->file.library.get() : nullptr))
        take_cooked(std::move(*file));
    if (std::unique_ptr<json_owner> report = outline_task.take()) {
        outline = std::move(*report);
        has_news = true;
    }
    return has_news || was_cooking != files.is_cooking();
}

bool viewer::shows_texture() const {
    return page == TEXTURES_PAGE && shown->gpu && shown->asset.textures.count;
}

void viewer::update(float seconds) {
    if (!shown) return;
    float duration = duration_of(*shown, chosen.clips), &time = chosen.clips.time;
    playback.is_playing &= duration > 0;
    if (playback.is_playing) {
        time += seconds * playback.speed;
        if (playback.loops) time -= duration * floorf(time / duration);
        playback.is_playing = time >= 0 && time <= duration;
        time = kiln_clamp(time, 0, duration);
    }
    shown->apply_edits(edits);
    shown->apply_hiding(chosen.shows_cooked_hidden);
    apply_pose(*shown, chosen);
    if (shows_texture() && !outline_task.is_busy())
        compared.want(*shown, outline.get(), chosen.picture.texture);
}

shot viewer::compose_main() const {
    return shows_texture()
               ? compose_texture(*shown, chosen.picture, panes[0].width, panes[0].height)
               : compose_view(*shown, chosen, panes[0].width, panes[0].height);
}

void viewer::select(uint32_t node) {
    chosen.selected.node = node;
    panels.must_reveal_selection = node != KILN_NONE;
}

void viewer::step_frames(int count) {
    float rate = frame_rate_of(*shown, chosen.clips), &time = chosen.clips.time;
    playback.is_playing = false;
    time = kiln_clamp((roundf(time * rate) + float(count)) / rate, 0,
                      duration_of(*shown, chosen.clips));
}

void viewer::toggle_playing() {
    clip_choice &clips = chosen.clips;
    if (clips.first == KILN_NONE && shown->asset.clips.count) clips.first = 0;
    playback.is_playing = !playback.is_playing;
    float duration = duration_of(*shown, clips);
    if (playback.is_playing && clips.time == (playback.speed < 0 ? 0 : duration))
        clips.time = duration - clips.time;
}

bool viewer::save_settings(const vector<sidecar_setting> &settings) {
    string name = file_name_of(sidecar_of(shown->file.path));
    try {
        save_to_sidecar(shown->file.path, settings);
    } catch (const failure &problem) {
        tell(format("Nothing was saved, and %s is as it was: %s", name.c_str(), problem.what()),
             true);
        return false;
    }
    tell("Saved " + name);
    sidecar = read_sidecar(shown->file.path);
    files.cook_again();
    return true;
}

bool viewer::save_edits() {
    if (!can_save() || !save_settings(edits.unsaved_settings())) return false;
    edits.mark_saved();
    return true;
}

void viewer::copy_as_c() {
    shot wanted = compose_main();
    if (SDL_SetClipboardText(write_program(*shown, chosen, wanted).c_str()) != 0)
        return tell(format("Nothing was copied: %s", SDL_GetError()), true);
    tell(
        wanted.lines.size() > MAX_COPIED_LINES
            ? format("Copied a program, without the %zu lines of the overlays", wanted.lines.size())
            : "Copied a program that shows this view");
}
