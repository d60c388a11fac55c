// Copy as C: generates a C program that draws the current view through the public API.
#include "view/copy_as_c.h"

// Each `literal` overload returns a value as C source text.
static string literal(const string &text) {
    string quoted = "\"";
    for (char character : text) {
        // A question mark could start a trigraph. Octal escapes end by themselves, unlike hex ones.
        if (character == '"' || character == '\\' || character == '?') quoted += '\\';
        quoted += character >= ' ' && character <= '~' ? string(1, character)
                                                       : format("\\%03o", uint8_t(character));
    }
    return quoted + '"';
}

static string literal(float value) {
    if (!isfinite(value)) return isnan(value) ? "NAN" : value < 0 ? "-INFINITY" : "INFINITY";
    string digits = format_exact(value);
    if (digits.find_first_of(".e") != string::npos) return digits + "f";
    return fabsf(value) < 1e6f ? digits : digits + ".0f";
}

static string literal(uint32_t value) {
    return value == KILN_NONE ? "KILN_NONE" : std::to_string(value);
}
static string literal(bool value) { return value ? "true" : "0"; }

// Returns a brace-enclosed initialiser of the non-empty items, or "{0}" if there are none.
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

// Returns ".name = value", or "" for a zero value, which C fills in by default.
static string designated(const char *name, const string &value) {
    return value.find_first_not_of("{0, }") == string::npos
               ? ""
               : format(".%s = %s", name, value.c_str());
}

#define FIELD(record, name) designated(#name, literal((record).name))
#define CHOICE(record, name, args) designated(#name, (record).name ? (args)[(record).name] : "0")

static const char *const DEBUG_MODES[] = {"KILN_DEBUG_MATERIAL", "KILN_DEBUG_CLAY",
                                          "KILN_DEBUG_NORMALS",  "KILN_DEBUG_CHECKER",
                                          "KILN_DEBUG_MIRRORED", "KILN_DEBUG_WEIGHTS"};
static const char *const CULLINGS[] = {"KILN_CULL_BY_MATERIAL", "KILN_CULL_NONE", "KILN_CULL_BACK",
                                       "KILN_CULL_FRONT"};
static const char *const INTERPOLATIONS[] = {"KILN_PER_PIXEL", "KILN_GOURAUD", "KILN_FLAT"};
static const char *const FOGS[] = {"KILN_FOG_NONE", "KILN_FOG_LINEAR", "KILN_FOG_EXPONENTIAL",
                                   "KILN_FOG_SQUARED"};
static const char *const AMBIENTS[] = {"KILN_AMBIENT_SKY", "KILN_AMBIENT_SKY_CUBE",
                                       "KILN_AMBIENT_CUBE"};
static const char *const TONE_MAPPINGS[] = {"KILN_TONE_NEUTRAL", "KILN_TONE_FILMIC",
                                            "KILN_TONE_NONE"};
static const char *const LIGHTS[] = {"KILN_LIGHT_DIRECTIONAL", "KILN_LIGHT_POINT",
                                     "KILN_LIGHT_SPOT"};
static const char *const SHADOWS[] = {"KILN_SHADOWS_NONE", "KILN_SHADOWS_VOLUMES",
                                      "KILN_SHADOWS_MAP"};

// Returns a `static const` definition with one initialiser on each line.
static string constant(const string &declaration, const vector<string> &items) {
    string body = braced(items, "\n    ");
    if (body != "{0}") body = "{\n    " + body.substr(1, body.size() - 2) + ",\n}";
    return "static const " + declaration + " = " + body + ";\n\n";
}

// Returns the definitions of the DEBUG_VIEW and FRAME constants.
static string frame_constants(const frame_desc &desc) {
    const kiln_frame &frame = desc.frame;
    const kiln_debug_view &debug_view = desc.debug_view;
    return constant("kiln_debug_view DEBUG_VIEW",
                    {CHOICE(debug_view, mode, DEBUG_MODES), FIELD(debug_view, subject),
                     CHOICE(debug_view, culling, CULLINGS), FIELD(debug_view, masked_channels),
                     FIELD(debug_view, clip_planes), FIELD(debug_view, wireframe),
                     FIELD(debug_view, shadow_volumes), FIELD(debug_view, no_alpha_test),
                     FIELD(debug_view, no_blending)}) +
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
                                         CHOICE(frame, render_settings.tone_mapping, TONE_MAPPINGS),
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
                                         ".debug_view = &DEBUG_VIEW"});
}

namespace {

// Accumulates the variable parts of the program: its constants, the body of load(), and the code
// before and after kiln_begin_frame in draw(). Code in load() may return false.
struct program_builder {
    string constants, load_code, frame_code, draw_code;

    // Formats one line of code at an indentation depth.
    template <class... values>
    static string statement(int depth, const char *pattern, const values &...args) {
        return string(size_t(4 * depth), ' ') + format(pattern, string(args).c_str()...) + "\n";
    }

    void add_lights_and_lines(const frame_desc &desc) {
        vector<string> lights, lines;
        for (const kiln_light_desc &light : desc.lights)
            lights.push_back(
                braced({CHOICE(light, type, LIGHTS), CHOICE(light, shadows, SHADOWS),
                        FIELD(light, position), FIELD(light, direction), FIELD(light, color),
                        FIELD(light, range), FIELD(light, inner_angle), FIELD(light, outer_angle)},
                       "\n     "));
        if (desc.lines.size() <= MAX_COPIED_LINES)
            for (const kiln_line &line : desc.lines)
                lines.push_back(braced({literal(line.from), literal(line.to),
                                        format("0x%06X", line.color), literal(line.is_covered)}));
        add_table("kiln_light_desc", "LIGHTS", "kiln_draw_light(renderer, &LIGHTS[i]);", lights);
        add_table("kiln_line", "LINES", "kiln_draw_line(renderer, LINES[i]);", lines);
    }

    // Adds a constant array, and a loop that runs `call` for each element.
    void add_table(const char *type, const char *name, const char *call,
                   const vector<string> &rows) {
        if (rows.empty()) return;
        constants += constant(format("%s %s[]", type, name), rows);
        draw_code +=
            statement(1, "for (size_t i = 0; i < sizeof %s / sizeof *%s; i++)", name, name) +
            statement(2, "%s", call);
    }

    void add_upload() {
        load_code +=
            "    if (!(assets->gpu = kiln_upload_from(renderer, assets->asset, &source, error))) "
            "return false;\n";
    }

    // Adds code that samples the clips and applies the morph overrides.
    void add_pose(const document &doc, const view_state &state) {
        load_code +=
            "\n    size_t pose_size = kiln_pose_size(assets->asset);\n"
            "    if (!(assets->memory = malloc(2 * pose_size))) return false;\n"
            "    assets->pose = kiln_pose_make(assets->asset, assets->memory);\n"
            "    kiln_pose scratch = kiln_pose_make(assets->asset, assets->memory + pose_size);\n"
            "    const kiln_clip_weight clips[2] = {\n";
        for (kiln_clip_weight clip : clip_weights(doc, state.clips)) {
            string index = clip.clip == KILN_NONE
                               ? "KILN_NONE"
                               : lookup("clip", doc, doc.asset.clips, clip.clip, kiln_find_clip);
            load_code +=
                statement(2, "{%s, %s, %s},", index, literal(clip.time), literal(clip.weight));
        }
        load_code +=
            "    };\n    kiln_pose_mix(assets->asset, clips, 2, &assets->pose, &scratch);\n";
        for (uint32_t i = 0; i < state.morphs.size(); i++)
            if (state.morphs[i].is_overridden)
                load_code += statement(
                    1, "if (assets->asset->morphs.count > %s) assets->pose.morphs[%s] = %s;",
                    literal(i), literal(i), literal(state.morphs[i].weight));
        load_code += "    kiln_pose_resolve(assets->asset, &assets->pose);\n";
    }

    // Returns an expression that finds a record by name, or its index if the name is ambiguous.
    template <class view>
    static string lookup(const char *noun, const document &doc, const view &records, uint32_t index,
                         decltype(kiln_find_clip) find) {
        string name = doc.name(records.items[index].name);
        if (find(&doc.asset, name.c_str(), nullptr) != index) return literal(index);
        return format("kiln_find_%s(assets->asset, %s, error)", noun, literal(name).c_str());
    }

    // Returns the statement that sets one field of a material to its edited value.
    static string assignment(const material_field &field, const kiln_material &material) {
        field_value value = get_field(material, field);
        if (field.type == material_field::FLAG)
            return statement(2, "values.flags = %s;", literal(material.flags));
        string value_code =
            field.count == 4
                ? "(kiln_vec4)" + literal(kiln_vec4{value[0], value[1], value[2], value[3]})
            : field.count == 3 ? "(kiln_vec3)" + literal(kiln_vec3{value[0], value[1], value[2]})
                               : literal(value[0]);
        return statement(2, "values.%s = %s;", field.member, value_code);
    }

    // Adds code that creates a material set and applies the edits to it.
    void add_materials(const document &doc) {
        load_code +=
            "\n    if (!(assets->materials = kiln_material_set_create(assets->gpu, error))) return "
            "false;\n";
        for (uint32_t i = 0; i < doc.materials.size(); i++) {
            string changes;
            for (const material_field &field : MATERIAL_FIELDS)
                if (get_field(doc.materials[i], field) !=
                    get_field(doc.asset.materials.items[i], field))
                    changes += assignment(field, doc.materials[i]);
            if (changes.empty()) continue;
            load_code +=
                "    {\n" +
                statement(2, "uint32_t index = %s;",
                          lookup("material", doc, doc.asset.materials, i, kiln_find_material)) +
                "        if (index >= assets->asset->materials.count) return false;\n"
                "        kiln_material values = assets->asset->materials.items[index];\n" +
                changes +
                "        kiln_material_change change = {.values = &values};\n"
                "        if (!kiln_change_material(assets->materials, index, &change, error)) "
                "return "
                "false;\n    }\n";
        }
    }

    // Adds code that poses and draws a model, with its hidden instances.
    void add_model(const document &doc, const view_state &state, const frame_desc &desc) {
        add_pose(doc, state);
        add_materials(doc);
        vector<string> hidden;
        bool differs = false;
        for (size_t i = 0; i < doc.asset.instances.count; i++) {
            if (doc.hidden_instances[i]) hidden.push_back(format("[%zu] = true", i));
            differs |= doc.hidden_instances[i] !=
                       bool(doc.asset.instances.items[i].flags & KILN_INSTANCE_HIDDEN);
        }
        if (differs) {
            constants += constant(format("bool HIDDEN[%zu]", doc.asset.instances.count), hidden);
            load_code += "    if (assets->asset->instances.count > sizeof HIDDEN / sizeof *HIDDEN) "
                         "return false;\n";
        }
        draw_code += statement(1, "kiln_draw(renderer, &(kiln_draw_desc)%s);",
                               braced({".asset = assets->gpu", ".pose = &assets->pose",
                                       ".materials = assets->materials",
                                       differs ? ".hidden = HIDDEN" : "", FIELD(desc, lod)},
                                      "\n" + string(40, ' ')));
    }

    // Adds code that opens a scene, disables its hidden nodes and draws it.
    void add_scene(const document &doc) {
        load_code += "    kiln_stage_options options = {.renderer = renderer, .source = &source};\n"
                     "    if (!(assets->stage = kiln_stage_open(assets->asset, &options, error))) "
                     "return false;\n";
        for (uint32_t i = 0; i < doc.hidden_nodes.size(); i++)
            if (doc.hidden_nodes[i])
                load_code +=
                    statement(1, "kiln_stage_set_enabled(assets->stage, %s, false);", literal(i));
        load_code += "    kiln_stage_step(assets->stage, 0);\n";
        frame_code +=
            "    frame.environment = kiln_stage_frame(assets->stage, KILN_NONE, 1).environment;\n"
            "    frame.occlusion = kiln_stage_frame(assets->stage, KILN_NONE, 1).occlusion;\n";
        draw_code += "    kiln_stage_draw(assets->stage, frame.view.eye, 1);\n";
    }

    // Adds the loading and drawing code that suits the asset's kind.
    void add_asset(const document &doc, const view_state &state, const frame_desc &desc) {
        if (doc.stage) return add_scene(doc);
        add_upload();
        if (desc.preview) {
            const kiln_texture_preview &preview = *desc.preview;
            draw_code += statement(
                1, "kiln_draw_texture_preview(renderer, &(kiln_texture_preview)%s);",
                braced({".asset = assets->gpu", FIELD(preview, texture), FIELD(preview, mip),
                        FIELD(preview, face), FIELD(preview, channel), FIELD(preview, area)},
                       "\n" + string(48, ' ')));
            return;
        }
        frame_code += "    frame.environment = assets->gpu;\n";
        if (doc.is_model())
            add_model(doc, state, desc);
        else if (doc.asset.emitters.count)
            draw_code += "    kiln_draw_effect(renderer, &(kiln_effect_desc){.asset = assets->gpu, "
                         ".age = frame.seconds});\n";
        else
            draw_code += "    kiln_draw(renderer, &(kiln_draw_desc){.asset = assets->gpu});\n";
    }
};

} // namespace

// Each %s is one of the parts, in the order that generate_program gives them.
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

%stypedef struct loaded_assets {
    kiln_library *library;
    const kiln_asset *asset;
    kiln_gpu_asset *gpu;
    kiln_stage *stage;
    kiln_material_set *materials;
    char *memory;
    kiln_pose pose;
} loaded_assets;

static bool load(loaded_assets *assets, const char *path, kiln_renderer *renderer, kiln_error *error) {
    if (!(assets->library = kiln_library_create(NULL, error))) return false;
%s    kiln_asset_source source = kiln_library_source(assets->library);
%s    return true;
}

static bool draw(loaded_assets *assets, const kiln_tick *tick, kiln_renderer *renderer, kiln_error *error) {
    kiln_frame frame = FRAME;
    frame.width = tick->width;
    frame.height = tick->height;
%s    kiln_begin_frame(renderer, &frame);
%s    return kiln_end_frame(renderer, error);
}

int main(int argc, char **argv) {
    kiln_flags flags = {.window = {.width = %u, .height = %u}};
    kiln_error error = {.message = "this is not the asset that was viewed"};
    bool ok = kiln_parse_flags(&argc, argv, &flags, &error);
    const char *path = argc > 1 ? argv[1] : BLOB;
    kiln_window *window = ok ? kiln_window_open(&flags.window, &error) : NULL;
    loaded_assets assets = {0};
    ok = window && load(&assets, path, kiln_window_renderer(window), &error);
    for (kiln_tick tick; ok && kiln_window_tick(window, &tick);)
        ok = tick.skip_draw || draw(&assets, &tick, kiln_window_renderer(window), &error);
    ok = ok && kiln_window_finish(window, flags.screenshot, &error);
    if (!ok) fprintf(stderr, "%%s: error: %%s\n", path, error.message);

    free(assets.memory);
    kiln_material_set_destroy(assets.materials);
    kiln_stage_close(assets.stage);
    kiln_unload(assets.gpu);
    kiln_library_destroy(assets.library);
    kiln_window_close(window);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
)";

string generate_program(const document &doc, const view_state &state, const frame_desc &desc) {
    const cooked_file &file = doc.file;
    program_builder parts = {frame_constants(desc)};
    parts.add_asset(doc, state, desc);
    parts.add_lights_and_lines(desc);
    string open_code = "    if (!(assets->asset = kiln_acquire_file(assets->library, path, "
                       "error))) return false;\n";
    if (!file.name_in_pack.empty())
        open_code = "    if (!kiln_mount(assets->library, path, error)) return false;\n"
                    "    if (!(assets->asset = kiln_acquire(assets->library, " +
                    literal(file.name_in_pack) + ", error))) return false;\n";
    return format(PROGRAM, file.is_source ? "// `kiln cook` makes this from the source.\n" : "",
                  literal(file.path + (file.is_source ? KILN_BLOB_SUFFIX : "")).c_str(),
                  parts.constants.c_str(), open_code.c_str(), parts.load_code.c_str(),
                  parts.frame_code.c_str(), parts.draw_code.c_str(), desc.frame.width,
                  desc.frame.height);
}
