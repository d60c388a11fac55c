// Reads an MTL material library, with the common extensions for metal-roughness materials.
#include "pipeline/import/obj/reader.h"

#include "pipeline/base/string.h"

#include <float.h>
#include <string.h>

typedef enum mtl_scalar {
    SHININESS,
    OPACITY,
    TRANSPARENCY,
    ILLUMINATION,
    ROUGHNESS,
    METALLIC,
    SCALAR_COUNT
} mtl_scalar;

// A material as the library states it. Its statements may come in any order.
typedef struct mtl_material {
    scene_material material;
    double scalars[SCALAR_COUNT]; // NaN where the library has none
    const char *filter_at;        // a `Tf` that lets light through, or NULL
} mtl_material;

typedef struct mtl_reader {
    obj_materials *materials;
    job *work;
    arena *scratch;
    source_text text;
    bool is_from_blender;
    hash_table indices; // into `definitions`, by name
    LIST(mtl_material) definitions;
    uint32_t current;
} mtl_reader;

static void ignore(const mtl_reader *r, const char *at, const char *name) {
    ignored_add_in_text(r->materials->ignored, &r->text, at, name);
}

// Reads one number, or three if `max_count` allows. One number is repeated. Warns and returns false
// for anything else.
static bool read_numbers(const mtl_reader *r, const obj_statement *statement, const char *at,
                         double numbers[3], uint32_t max_count) {
    uint32_t count = 0;
    for (const char *next; count < max_count && (next = obj_read_number(at, &numbers[count])) &&
                           fabs(numbers[count]) <= FLT_MAX;
         at = next)
        count++;
    if (count == 1) numbers[1] = numbers[2] = numbers[0];
    if (count == max_count || (count == 1 && obj_is_line_end(at))) return true;
    job_warn(r->work, DIAG_SYNTAX_ERROR,
             text_location_from(&r->text, at, &r->materials->ignored->mark),
             "expected a number after `%.*s`, but found %s; the line is left out",
             (int)statement->keyword_length, statement->keyword,
             *at == '\n' ? "the end of the line" : describe_text(r->scratch, at));
    return false;
}

// Reads a colour in RGB or CIE XYZ. Returns false if there is none that Kiln can use.
static bool read_color(const mtl_reader *r, const obj_statement *statement, kiln_vec3 *color) {
    const char *at = statement->arguments;
    size_t length = obj_word_length(at);
    if (string_part_is(at, length, "spectral")) {
        ignore(r, at, "a spectral colour");
        return false;
    }
    bool is_xyz = string_part_is(at, length, "xyz");
    double c[3];
    if (!read_numbers(r, statement, is_xyz ? obj_skip_blanks(at + length) : at, c, 3)) return false;
    *color = narrow(is_xyz ? (vec3){fmax(3.2406 * c[0] - 1.5372 * c[1] - 0.4986 * c[2], 0),
                                    fmax(-0.9689 * c[0] + 1.8758 * c[1] + 0.0415 * c[2], 0),
                                    fmax(0.0557 * c[0] - 0.2040 * c[1] + 1.0570 * c[2], 0)}
                           : (vec3){c[0], c[1], c[2]});
    return true;
}

// Each of the next three functions returns whether the statement is one of its own.

static bool read_color_statement(const mtl_reader *r, const obj_statement *statement,
                                 mtl_material *m) {
    kiln_material *values = &m->material.values;
    kiln_vec3 color;
    if (!obj_keyword_is_among(statement, "Kd Ks Ke Tf Kt")) return false;
    if (!read_color(r, statement, &color)) return true;
    if (obj_keyword_is(statement, "Kd")) {
        values->color = (kiln_vec4){color.x, color.y, color.z, 1};
    } else if (obj_keyword_is(statement, "Ks")) {
        values->specular = color;
    } else if (obj_keyword_is(statement, "Ke")) {
        values->emissive = color;
    } else {
        // Exporters write either white or black for an opaque material.
        double filter = ((double)color.x + color.y + color.z) / 3;
        m->filter_at = filter > 0 && filter < 1 ? statement->keyword : NULL;
    }
    return true;
}

static bool read_scalar_statement(const mtl_reader *r, const obj_statement *statement,
                                  mtl_material *m) {
    static const char *const keywords[SCALAR_COUNT] = {"Ns", "d", "Tr", "illum", "Pr", "Pm"};
    const char *at = statement->arguments;
    double numbers[3];
    for (mtl_scalar i = 0; i < SCALAR_COUNT; i++) {
        if (!obj_keyword_is(statement, keywords[i])) continue;
        if (string_part_is(at, obj_word_length(at), "-halo")) {
            ignore(r, at, "the option `-halo`");
            at = obj_skip_blanks(at + obj_word_length(at));
        }
        if (read_numbers(r, statement, at, numbers, 1)) m->scalars[i] = numbers[0];
        return true;
    }
    // Sheen, clear coat and anisotropy have no effect at zero.
    return obj_keyword_is_among(statement, "Ps Pc aniso") && obj_read_number(at, numbers) &&
           numbers[0] == 0;
}

static bool read_map_statement(const mtl_reader *r, const obj_statement *statement,
                               mtl_material *m) {
    static const struct {
        const char *keywords;
        kiln_slot slot;
        kiln_channel channel;
    } maps[] = {
        {"map_Kd", KILN_SLOT_COLOR, KILN_CHANNEL_RGB},
        {"map_Ks", KILN_SLOT_SPECULAR, KILN_CHANNEL_RGB},
        {"map_Ke map_emissive", KILN_SLOT_EMISSIVE, KILN_CHANNEL_RGB},
        {"norm map_norm map_normal map_Kn bump map_bump", KILN_SLOT_NORMAL, KILN_CHANNEL_RGB},
        {"map_d map_opacity map_Tr", KILN_SLOT_OPACITY, KILN_CHANNEL_RED},
        {"map_Pr map_Ns", KILN_SLOT_ROUGHNESS, KILN_CHANNEL_RED},
        {"map_Pm", KILN_SLOT_METALLIC, KILN_CHANNEL_RED},
        {"map_ao map_Ka map_ORM", KILN_SLOT_OCCLUSION, KILN_CHANNEL_RED},
        {"refl map_refl", KILN_SLOT_REFLECTION, KILN_CHANNEL_RED},
        {"disp map_disp", KILN_SLOT_DISPLACEMENT, KILN_CHANNEL_RED},
        {"map_ORM", KILN_SLOT_ROUGHNESS, KILN_CHANNEL_GREEN},
        {"map_ORM", KILN_SLOT_METALLIC, KILN_CHANNEL_BLUE},
        {"map_RMA", KILN_SLOT_ROUGHNESS, KILN_CHANNEL_RED},
        {"map_RMA", KILN_SLOT_METALLIC, KILN_CHANNEL_GREEN},
        {"map_RMA", KILN_SLOT_OCCLUSION, KILN_CHANNEL_BLUE},
    };
    scene_material *material = &m->material;
    bool is_map = false;
    for (size_t i = 0; i < COUNT_OF(maps); i++) {
        if (!obj_keyword_is_among(statement, maps[i].keywords)) continue;
        is_map = true;
        kiln_slot slot = maps[i].slot;
        // Blender writes its metallic map as the reflection, and its roughness as the exponent.
        if (r->is_from_blender && slot == KILN_SLOT_REFLECTION) slot = KILN_SLOT_METALLIC;
        bool is_exponent = obj_keyword_is(statement, "map_Ns");
        if (is_exponent && material->images[slot].name) continue;
        scene_texture image;
        kiln_map map = {.texture = KILN_NONE, .channel = (uint8_t)maps[i].channel};
        float bump_scale;
        if (!obj_read_map(r->materials, &r->text, statement, &image, &map, &bump_scale)) continue;
        if (obj_keyword_is(statement, "map_Tr") || (is_exponent && !r->is_from_blender))
            map.flags |= KILN_MAP_INVERT;
        image.prefer_alpha = slot == KILN_SLOT_OPACITY &&
                             (map.channel == KILN_CHANNEL_RED || map.channel == KILN_CHANNEL_ALPHA);
        if (slot == KILN_SLOT_NORMAL) material->values.normal_scale = bump_scale;
        if (slot == KILN_SLOT_METALLIC) m->scalars[METALLIC] = 1;
        if (slot == KILN_SLOT_ROUGHNESS && (!is_exponent || r->is_from_blender))
            m->scalars[ROUGHNESS] = 1;
        bool is_bump = obj_keyword_is_among(statement, "bump map_bump");
        *(is_bump ? &material->bump : &material->images[slot]) = image;
        material->values.maps[slot] = map;
    }
    return is_map;
}

static void begin_material(mtl_reader *r, const obj_statement *statement) {
    const char *name = obj_unquote(obj_rest_of_line(r->work->memory, statement->arguments));
    r->current = hash_table_add_name(&r->indices, name, r->definitions.count);
    if (r->current < r->definitions.count) return;
    mtl_material added = {.material = scene_material_make(*name ? name : "default")};
    for (mtl_scalar i = 0; i < SCALAR_COUNT; i++) added.scalars[i] = NAN;
    // An image's alpha counts only where `map_d` names it.
    added.material.values.maps[KILN_SLOT_COLOR].channel = KILN_CHANNEL_RGB;
    PUSH(r->scratch, r->definitions, added);
}

static void read_statement(mtl_reader *r, const obj_statement *statement) {
    if (obj_keyword_is(statement, "newmtl")) {
        begin_material(r, statement);
        return;
    }
    // The ambient colour, and settings that matter only to a ray tracer or to an unused layer.
    if (obj_keyword_is_among(statement, "Ka Ni sharpness map_aat Pcr anisor")) return;
    mtl_material *m = r->current == KILN_NONE ? NULL : &r->definitions.items[r->current];
    if (!m || !(read_color_statement(r, statement, m) || read_scalar_statement(r, statement, m) ||
                read_map_statement(r, statement, m)))
        ignore(r, statement->keyword, obj_quote_word(r->scratch, statement->keyword));
}

static float saturate(double value) { return (float)fmin(fmax(value, 0), 1); }

static void set_shading(const mtl_reader *r, mtl_material *m) {
    kiln_material *values = &m->material.values;
    const scene_texture *images = m->material.images;
    const double *scalars = m->scalars;
    if (!isnan(scalars[ROUGHNESS]) || !isnan(scalars[METALLIC])) {
        values->shading = KILN_SHADING_METAL_ROUGHNESS;
        values->metallic = images[KILN_SLOT_METALLIC].name ? 1 : saturate(scalars[METALLIC]);
        if (!isnan(scalars[ROUGHNESS]))
            values->roughness = images[KILN_SLOT_ROUGHNESS].name ? 1 : saturate(scalars[ROUGHNESS]);
        else if (r->is_from_blender && scalars[SHININESS] >= 0)
            values->roughness = saturate(1 - sqrt(scalars[SHININESS] / 1000));
        values->specular = kiln_v3(1, 1, 1);
        values->reflection = 1;
    } else if (scalars[SHININESS] > 0 && !(scalars[ILLUMINATION] < 2)) {
        values->shininess = (float)fmin(fmax(scalars[SHININESS], 1), 2048);
        if (images[KILN_SLOT_SPECULAR].name) values->specular = kiln_v3(1, 1, 1);
    } else {
        values->specular = kiln_v3(0, 0, 0); // illumination models 0 and 1 have no highlight
    }
}

// Combines a material's statements. A texture replaces the colour that it belongs to.
static void finish_material(const mtl_reader *r, mtl_material *m) {
    kiln_material *values = &m->material.values;
    scene_texture *images = m->material.images;
    const char *color_map = images[KILN_SLOT_COLOR].name;
    if (color_map) values->color = (kiln_vec4){1, 1, 1, 1};
    if (images[KILN_SLOT_EMISSIVE].name) values->emissive = kiln_v3(1, 1, 1);
    // A colour map is often repeated as the ambient colour, and is no occlusion map then.
    if (color_map && images[KILN_SLOT_OCCLUSION].name &&
        string_equal(color_map, images[KILN_SLOT_OCCLUSION].name))
        images[KILN_SLOT_OCCLUSION] = (scene_texture){0};
    // Exporters disagree on the sense of `Tr`, so `d` takes precedence.
    if (!isnan(m->scalars[OPACITY]))
        values->color.w = saturate(m->scalars[OPACITY]);
    else if (!isnan(m->scalars[TRANSPARENCY]))
        values->color.w = saturate(1 - m->scalars[TRANSPARENCY]);
    if (m->filter_at && values->color.w == 1 && !images[KILN_SLOT_OPACITY].name)
        ignore(r, m->filter_at, "the transmission filter `Tf`");
    set_shading(r, m);
}

void obj_read_mtl(obj_materials *materials, const char *path, bytes content) {
    const import_source *source = materials->source;
    mtl_reader r = {.materials = materials,
                    .work = source->work,
                    .scratch = source->scratch,
                    .text = {path, "", ""},
                    .indices = {.memory = source->scratch},
                    .current = KILN_NONE};
    if (content.size)
        r.text = text_decode(r.work, r.scratch, path, content, source->options->codepage);
    // An exporter with no materials to write may still leave their library.
    if (!r.text.start[strspn(r.text.start, " \t\n")]) {
        job_warn(r.work, DIAG_TRUNCATED_FILE, in_file(path),
                 "the file is empty, so its materials are plain");
        materials->lacks_library = true;
    }
    r.is_from_blender = string_starts_with(r.text.start, "# Blender");
    materials->ignored->mark = (text_mark){0};
    obj_statement statement;
    for (const char *at = r.text.start; obj_next_statement(&at, &statement);)
        read_statement(&r, &statement);
    // Where several libraries define a name, the first is used.
    EACH(mtl_material, m, r.definitions) {
        uint32_t count = materials->model->materials.count;
        if (hash_table_add_name(&materials->indices, m->material.name, count) != count) continue;
        finish_material(&r, m);
        PUSH(r.work->memory, materials->model->materials, m->material);
    }
    materials->ignored->mark = (text_mark){0};
}
