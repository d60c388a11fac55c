#include "save/program.h"

static string literal(const string &text) {
    string quoted = "\"";
    for (char letter : text) {
        // A question mark could start a trigraph. Octal escapes end by themselves, unlike hex ones.
        if (letter == '"' || letter == '\\' || letter == '?') quoted += '\\';
        quoted +=
            letter >= ' ' && letter <= '~' ? string(1, letter) : format("\\%03o", uint8_t(letter));
    }
    return quoted + '"';
}

static string literal(float value) {
    if (!isfinite(value)) return isnan(value) ? "NAN" : value < 0 ? "-INFINITY" : "INFINITY";
    string digits = exact_number(value);
    if (digits.find_first_of(".e") != string::npos) return digits + "f";
    return fabsf(value) < 1e6f ? digits : digits + ".0f";
}

static string literal(uint32_t value) {
    return value == KILN_NONE ? "KILN_NONE" : std::to_string(value);
}
static string literal(bool value) { return value ? "true" : "0"; }

static string braced(const vector<string> &items, const string &separator = " ") {
    string text;
    for (const string &item : items)
        if (!item.empty()) text.append(text.empty() ? "" : "," + separator).append(item);
    return text.empty() ? "{0}" : "{" + text + "}";
}

static string literal(kiln_vec3 v) { return braced({literal(v.x), literal(v.y), literal(v.z)}); }
static string literal(kiln_vec4 v) {
    return braced({literal(v.x), literal(v.y), literal(v.z), literal(v.w)});
}
static string literal(kiln_rect r) { return literal(kiln_vec4{r.x, r.y, r.width, r.height}); }

template <class type, size_t count> static string literal(const type (&values)[count]) {
    vector<string> items;
    for (const type &value : values) items.push_back(literal(value));
    return braced(items);
}

// Nothing for zero, which is the default of every field.
static string designated(const char *name, const string &value) {
    return value.find_first_not_of("{0, }") == string::npos
               ? ""
               : format(".%s = %s", name, value.c_str());
}

#define FIELD(record, name) designated(#name, literal((record).name))
#define CHOICE(record, name, words) designated(#name, (record).name ? (words)[(record).name] : "0")

static const char *const PAINTS[] = {"KILN_DEBUG_MATERIAL", "KILN_DEBUG_CLAY",
                                     "KILN_DEBUG_NORMALS",  "KILN_DEBUG_CHECKER",
                                     "KILN_DEBUG_MIRRORED", "KILN_DEBUG_WEIGHTS"};
static const char *const CULLINGS[] = {"KILN_CULL_BY_MATERIAL", "KILN_CULL_NONE", "KILN_CULL_BACK",
                                       "KILN_CULL_FRONT"};
static const char *const INTERPOLATIONS[] = {"KILN_PER_PIXEL", "KILN_GOURAUD", "KILN_FLAT"};
static const char *const FOGS[] = {"KILN_FOG_NONE", "KILN_FOG_LINEAR", "KILN_FOG_EXPONENTIAL",
                                   "KILN_FOG_SQUARED"};
static const char *const AMBIENTS[] = {"KILN_AMBIENT_SKY", "KILN_AMBIENT_SKY_CUBE",
                                       "KILN_AMBIENT_CUBE"};
static const char *const TONES[] = {"KILN_TONE_NEUTRAL", "KILN_TONE_FILMIC", "KILN_TONE_NONE"};
static const char *const LIGHTS[] = {"KILN_LIGHT_DIRECTIONAL", "KILN_LIGHT_POINT",
                                     "KILN_LIGHT_SPOT"};
static const char *const SHADOWS[] = {"KILN_SHADOWS_NONE", "KILN_SHADOWS_VOLUMES",
                                      "KILN_SHADOWS_MAP"};

// A constant with a line for each item.
static string constant(const string &declaration, const vector<string> &items) {
    string body = braced(items, "\n    ");
    if (body != "{0}") body = "{\n    " + body.substr(1, body.size() - 2) + ",\n}";
    return "static const " + declaration + " = " + body + ";\n\n";
}

static string write_frame(const shot &wanted) {
    const kiln_frame &frame = wanted.frame;
    const kiln_debug_view &inspection = wanted.inspection;
    return constant("kiln_debug_view INSPECTION",
                    {CHOICE(inspection, mode, PAINTS), FIELD(inspection, subject),
                     CHOICE(inspection, culling, CULLINGS), FIELD(inspection, masked_channels),
                     FIELD(inspection, clip_planes), FIELD(inspection, wireframe),
                     FIELD(inspection, shadow_volumes), FIELD(inspection, no_alpha_test),
                     FIELD(inspection, no_blending)}) +
           constant("kiln_frame FRAME", {FIELD(frame, view.eye),
                                         FIELD(frame, view.target),
                                         FIELD(frame, view.up),
                                         FIELD(frame, view.vertical_fov),
                                         FIELD(frame, view.height),
                                         FIELD(frame, view.near_plane),
                                         FIELD(frame, view.far_plane),
                                         CHOICE(frame, render_settings.fog.kind, FOGS),
                                         FIELD(frame, render_settings.fog.color),
                                         FIELD(frame, render_settings.fog.start),
                                         FIELD(frame, render_settings.fog.end),
                                         FIELD(frame, render_settings.fog.density),
                                         FIELD(frame, render_settings.fog.sky),
                                         CHOICE(frame, render_settings.ambient, AMBIENTS),
                                         CHOICE(frame, render_settings.tone_mapping, TONES),
                                         FIELD(frame, render_settings.ambient_cube),
                                         FIELD(frame, render_settings.ambient_stops),
                                         FIELD(frame, render_settings.exposure_stops),
                                         FIELD(frame, render_settings.bloom_stops),
                                         FIELD(frame, render_settings.bloom_radius),
                                         CHOICE(frame, quality.shading, INTERPOLATIONS),
                                         FIELD(frame, quality.samples),
                                         FIELD(frame, quality.no_shadows),
                                         FIELD(frame, quality.no_bloom),
                                         designated("seconds", literal(float(frame.seconds))),
                                         ".debug_view = &INSPECTION"});
}

namespace {

// What differs from one program to the next. A statement of `loading` may return false.
struct program_parts {
    string constants, loading, framing, drawing;

    template <class... values>
    static string statement(int depth, const char *pattern, const values &...words) {
        return string(size_t(4 * depth), ' ') + format(pattern, string(words).c_str()...) + "\n";
    }

    void add_lamps_and_lines(const shot &wanted) {
        vector<string> lamps, lines;
        for (const kiln_light_desc &lamp : wanted.lamps)
            lamps.push_back(
                braced({CHOICE(lamp, type, LIGHTS), CHOICE(lamp, shadows, SHADOWS),
                        FIELD(lamp, position), FIELD(lamp, direction), FIELD(lamp, color),
                        FIELD(lamp, range), FIELD(lamp, inner_angle), FIELD(lamp, outer_angle)},
                       "\n     "));
        if (wanted.lines.size() <= MAX_COPIED_LINES)
            for (const kiln_line &line : wanted.lines)
                lines.push_back(braced({literal(line.from), literal(line.to),
                                        format("0x%06X", line.color), literal(line.is_covered)}));
        add_table("lamp", "LAMPS", lamps);
        add_table("line", "LINES", lines);
    }

    void add_table(const char *thing, const char *name, const vector<string> &rows) {
        if (rows.empty()) return;
        constants += constant(format("kiln_%s %s[]", thing, name), rows);
        drawing += statement(1, "for (size_t i = 0; i < sizeof %s / sizeof *%s; i++)", name, name) +
                   statement(2, "kiln_draw_%s(renderer, %s%s[i]);", thing,
                             thing == string("lamp") ? "&" : "", name);
    }

    void add_upload() {
        loading += "    if (!(it->gpu = kiln_upload_from(renderer, it->asset, &source, error))) "
                   "return false;\n";
    }

    void add_pose(const document &shown, const setup &chosen) {
        loading += "\n    size_t pose_size = kiln_pose_size(it->asset);\n"
                   "    if (!(it->memory = malloc(2 * pose_size))) return false;\n"
                   "    it->pose = kiln_pose_make(it->asset, it->memory);\n"
                   "    kiln_pose scratch = kiln_pose_make(it->asset, it->memory + pose_size);\n"
                   "    const kiln_clip_weight clips[2] = {\n";
        for (kiln_clip_weight clip : weights_of(shown, chosen.clips)) {
            string index = clip.clip == KILN_NONE ? "KILN_NONE"
                                                  : lookup("clip", shown, shown.asset.clips,
                                                           clip.clip, kiln_find_clip);
            loading +=
                statement(2, "{%s, %s, %s},", index, literal(clip.time), literal(clip.weight));
        }
        loading += "    };\n    kiln_pose_mix(it->asset, clips, 2, &it->pose, &scratch);\n";
        for (uint32_t i = 0; i < chosen.morphs.size(); i++)
            if (chosen.morphs[i].is_held)
                loading +=
                    statement(1, "if (it->asset->morphs.count > %s) it->pose.morphs[%s] = %s;",
                              literal(i), literal(i), literal(chosen.morphs[i].weight));
        loading += "    kiln_pose_resolve(it->asset, &it->pose);\n";
    }

    // By name, unless an earlier one has the same.
    template <class view>
    static string lookup(const char *thing, const document &shown, const view &records,
                         uint32_t index, decltype(kiln_find_clip) find) {
        string name = shown.name(records.items[index].name);
        if (find(&shown.asset, name.c_str(), nullptr) != index) return literal(index);
        return format("kiln_find_%s(it->asset, %s, error)", thing, literal(name).c_str());
    }

    static string assignment(const material_field &field, const kiln_material &material) {
        field_value value = value_of(material, field);
        if (field.type == material_field::FLAG)
            return statement(2, "values.flags = %s;", literal(material.flags));
        string spelt =
            field.count == 4
                ? "(kiln_vec4)" + literal(kiln_vec4{value[0], value[1], value[2], value[3]})
            : field.count == 3 ? "(kiln_vec3)" + literal(kiln_vec3{value[0], value[1], value[2]})
                               : literal(value[0]);
        return statement(2, "values.%s = %s;", field.member, spelt);
    }

    void add_materials(const document &shown) {
        loading += "\n    if (!(it->materials = kiln_material_set_create(it->gpu, error))) return "
                   "false;\n";
        for (uint32_t i = 0; i < shown.materials.size(); i++) {
            string changes;
            for (const material_field &field : MATERIAL_FIELDS)
                if (value_of(shown.materials[i], field) !=
                    value_of(shown.asset.materials.items[i], field))
                    changes += assignment(field, shown.materials[i]);
            if (changes.empty()) continue;
            loading +=
                "    {\n" +
                statement(2, "uint32_t index = %s;",
                          lookup("material", shown, shown.asset.materials, i, kiln_find_material)) +
                "        if (index >= it->asset->materials.count) return false;\n"
                "        kiln_material values = it->asset->materials.items[index];\n" +
                changes +
                "        kiln_material_change change = {.values = &values};\n"
                "        if (!kiln_change_material(it->materials, index, &change, error)) return "
                "false;\n    }\n";
        }
    }

    void add_model(const document &shown, const setup &chosen, const shot &wanted) {
        add_pose(shown, chosen);
        add_materials(shown);
        vector<string> hidden;
        bool differs = false;
        for (size_t i = 0; i < shown.asset.instances.count; i++) {
            if (shown.hidden_instances[i]) hidden.push_back(format("[%zu] = true", i));
            differs |= shown.hidden_instances[i] !=
                       bool(shown.asset.instances.items[i].flags & KILN_INSTANCE_HIDDEN);
        }
        if (differs) {
            constants += constant(format("bool HIDDEN[%zu]", shown.asset.instances.count), hidden);
            loading += "    if (it->asset->instances.count > sizeof HIDDEN / sizeof *HIDDEN) "
                       "return false;\n";
        }
        drawing +=
            statement(1, "kiln_draw(renderer, &(kiln_draw_desc)%s);",
                      braced({".asset = it->gpu", ".pose = &it->pose", ".materials = it->materials",
                              differs ? ".hidden = HIDDEN" : "", FIELD(wanted, lod)},
                             "\n" + string(40, ' ')));
    }

    void add_scene(const document &shown) {
        loading +=
            "    kiln_stage_options options = {.renderer = renderer, .source = &source};\n"
            "    if (!(it->stage = kiln_stage_open(it->asset, &options, error))) return false;\n";
        for (uint32_t i = 0; i < shown.hidden_nodes.size(); i++)
            if (shown.hidden_nodes[i])
                loading +=
                    statement(1, "kiln_stage_set_enabled(it->stage, %s, false);", literal(i));
        loading += "    kiln_stage_step(it->stage, 0);\n";
        framing +=
            "    frame.environment = kiln_stage_frame(it->stage, KILN_NONE, 1).environment;\n"
            "    frame.occlusion = kiln_stage_frame(it->stage, KILN_NONE, 1).occlusion;\n";
        drawing += "    kiln_stage_draw(it->stage, frame.view.eye, 1);\n";
    }

    void add_asset(const document &shown, const setup &chosen, const shot &wanted) {
        if (shown.stage) return add_scene(shown);
        add_upload();
        if (wanted.picture) {
            const kiln_texture_preview &picture = *wanted.picture;
            drawing += statement(
                1, "kiln_draw_texture_preview(renderer, &(kiln_texture_preview)%s);",
                braced({".asset = it->gpu", FIELD(picture, texture), FIELD(picture, mip),
                        FIELD(picture, face), FIELD(picture, channel), FIELD(picture, area)},
                       "\n" + string(48, ' ')));
            return;
        }
        framing += "    frame.environment = it->gpu;\n";
        if (shown.is_model())
            add_model(shown, chosen, wanted);
        else if (shown.asset.emitters.count)
            drawing += "    kiln_draw_effect(renderer, &(kiln_effect_desc){.asset = it->gpu, "
                       ".age = frame.seconds});\n";
        else
            drawing += "    kiln_draw(renderer, &(kiln_draw_desc){.asset = it->gpu});\n";
    }
};

} // namespace

// Each %s is one of the parts, in the order that write_program gives them.
static constexpr char PROGRAM[] =
    R"(// A view from kiln-view. Link kiln-window, kiln-stage and kiln-pack.
// usage: PROGRAM [BLOB] [--screenshot OUT.png] [--size WxH]
#include <kiln/flags.h>
#include <kiln/debug_view.h>
#include <kiln/kiln.h>
#include <kiln/library.h>
#include <kiln/stage.h>

#include <stdio.h>
#include <stdlib.h>

%sstatic const char BLOB[] = %s;

%stypedef struct subject {
    kiln_library *library;
    const kiln_asset *asset;
    kiln_gpu_asset *gpu;
    kiln_stage *stage;
    kiln_material_set *materials;
    char *memory;
    kiln_pose pose;
} subject;

static bool load(subject *it, const char *path, kiln_renderer *renderer, kiln_error *error) {
    if (!(it->library = kiln_library_create(NULL, error))) return false;
%s    kiln_asset_source source = kiln_library_source(it->library);
%s    return true;
}

static bool draw(subject *it, const kiln_tick *tick, kiln_renderer *renderer, kiln_error *error) {
    kiln_frame frame = FRAME;
    frame.width = tick->width;
    frame.height = tick->height;
%s    kiln_begin_frame(renderer, &frame);
%s    return kiln_end_frame(renderer, error);
}

int main(int count, char **words) {
    kiln_flags flags = {.window = {.width = %u, .height = %u}};
    kiln_error error = {.message = "this is not the asset that was viewed"};
    bool ok = kiln_parse_flags(&count, words, &flags, &error);
    const char *path = count > 1 ? words[1] : BLOB;
    kiln_window *window = ok ? kiln_window_open(&flags.window, &error) : NULL;
    subject it = {0};
    ok = window && load(&it, path, kiln_window_renderer(window), &error);
    for (kiln_tick tick; ok && kiln_window_tick(window, &tick);)
        ok = tick.unseen || draw(&it, &tick, kiln_window_renderer(window), &error);
    ok = ok && kiln_window_finish(window, flags.screenshot, &error);
    if (!ok) fprintf(stderr, "%%s: error: %%s\n", path, error.message);

    free(it.memory);
    kiln_material_set_destroy(it.materials);
    kiln_stage_close(it.stage);
    kiln_unload(it.gpu);
    kiln_library_destroy(it.library);
    kiln_window_close(window);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
)";

string write_program(const document &shown, const setup &chosen, const shot &wanted) {
    const cooked_file &file = shown.file;
    program_parts parts = {write_frame(wanted)};
    parts.add_asset(shown, chosen, wanted);
    parts.add_lamps_and_lines(wanted);
    string opening =
        "    if (!(it->asset = kiln_acquire_file(it->library, path, error))) return false;\n";
    if (!file.name_in_pack.empty())
        opening = "    if (!kiln_mount(it->library, path, error)) return false;\n"
                  "    if (!(it->asset = kiln_acquire(it->library, " +
                  literal(file.name_in_pack) + ", error))) return false;\n";
    return format(PROGRAM, file.is_source ? "// `kiln cook` makes this from the source.\n" : "",
                  literal(file.path + (file.is_source ? KILN_BLOB_SUFFIX : "")).c_str(),
                  parts.constants.c_str(), opening.c_str(), parts.loading.c_str(),
                  parts.framing.c_str(), parts.drawing.c_str(), wanted.frame.width,
                  wanted.frame.height);
}
