// Reads materials from the common profile of their effects, and binds them to a mesh's UV sets.
#include "pipeline/import/collada/reader.h"

#include "pipeline/base/string.h"

#include <stdlib.h>
#include <string.h>

// A material before its textures are bound to the UV sets of a mesh.
typedef struct unbound_material {
    scene_material material;
    const char *texcoords[KILN_SLOT_COUNT]; // the name that each map has for its UV set, or NULL
} unbound_material;

typedef struct material_builder {
    collada_reader *reader;
    collada_effect effect;
    xml_element *shader; // <phong>, <blinn>, <lambert> or <constant>
    unbound_material *result;
} material_builder;

// Returns the element that holds a property's numbers: its own child, or that of a parameter.
static xml_element *find_value(const material_builder *b, xml_element *property) {
    static const char *const tags[] = {"color", "float", "float4", "float3"};
    const xml_element *reference = xml_child(property, "param");
    if (reference) property = collada_find_param(&b->effect, xml_attribute(reference, "ref"));
    for (size_t i = 0; i < COUNT_OF(tags); i++)
        if (xml_child(property, tags[i])) return xml_child(property, tags[i]);
    return NULL;
}

static double read_float(const material_builder *b, const char *tag, double fallback) {
    return collada_number(b->reader, find_value(b, xml_child(b->shader, tag)), fallback);
}

static bool read_map(const material_builder *b, xml_element *property, kiln_slot slot,
                     scene_texture *image) {
    if (!property || image->name) return false;
    xml_element *texture = xml_child(property, "texture");
    if (!texture || !collada_read_texture(b->reader, &b->effect, texture, image,
                                          &b->result->material.values.maps[slot]))
        return false;
    b->result->texcoords[slot] = xml_attribute(texture, "texcoord");
    return true;
}

// Reads a colour or a texture. A texture replaces the colour, which is then white.
static kiln_vec4 read_color(const material_builder *b, const char *tag, kiln_slot slot,
                            double grey) {
    xml_element *property = xml_child(b->shader, tag), *value = find_value(b, property);
    if (read_map(b, property, slot, &b->result->material.images[slot]))
        return (kiln_vec4){1, 1, 1, 1};
    double c[4] = {grey, grey, grey, 1};
    uint32_t count = collada_parse_numbers(b->reader, xml_text(value), c, 4);
    if (count == 1) c[1] = c[2] = c[0];
    if (*xml_text(value) && count != 1 && count < 3)
        collada_ignore(b->reader, value, "a colour that is not three or four numbers");
    return (kiln_vec4){(float)c[0], (float)c[1], (float)c[2], (float)c[3]};
}

static kiln_vec3 rgb(kiln_vec4 color) { return kiln_v3(color.x, color.y, color.z); }

// These exporters mean RGB_ZERO where they state no mode, although the default is A_ONE.
static bool inverts_transparency(const char *tool) {
    static const char *const patterns[] = {"*FBX COLLADA*", "*CINEMA4D 1*", "*Illusoft*",
                                           "*SketchUp 5*",  "*SketchUp 6*", "*SketchUp 7.0*"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        if (string_matches(tool, patterns[i], true)) return true;
    return false;
}

static float read_opacity(const material_builder *b) {
    scene_material *material = &b->result->material;
    const xml_element *transparent = xml_child(b->shader, "transparent");
    const char *stated = xml_attribute(transparent, "opaque"), *mode = stated;
    if (!*mode) mode = inverts_transparency(b->reader->authoring_tool) ? "RGB_ZERO" : "A_ONE";
    bool uses_alpha = *mode == 'A', zero_is_opaque = string_ends_with_ignore_case(mode, "ZERO");
    kiln_vec4 color = read_color(b, "transparent", KILN_SLOT_OPACITY, 1);
    double factor = read_float(b, "transparency", transparent || !zero_is_opaque ? 1 : 0);

    scene_texture *image = &material->images[KILN_SLOT_OPACITY];
    kiln_map *map = &material->values.maps[KILN_SLOT_OPACITY];
    if (image->name) {
        image->prefer_alpha = !(uses_alpha && zero_is_opaque);
        if (!image->prefer_alpha) map->channel = KILN_CHANNEL_ALPHA;
        if (zero_is_opaque) map->flags |= KILN_MAP_INVERT;
        return zero_is_opaque || factor <= 0 ? 1 : (float)fmin(factor, 1);
    }
    if (transparent && !find_value(b, xml_child(b->shader, "transparent")) && zero_is_opaque)
        return 1;
    double luminance = 0.212671 * color.x + 0.715160 * color.y + 0.072169 * color.z;
    double amount = factor * (uses_alpha ? color.w : luminance);
    float opacity = kiln_clamp((float)(zero_is_opaque ? 1 - amount : amount), 0, 1);
    // With no stated mode, an invisible material is an exporter that has the opposite convention.
    return opacity < 1e-5f && !*stated ? 1 : opacity;
}

static void read_shader(const material_builder *b) {
    scene_material *material = &b->result->material;
    kiln_material *values = &material->values;
    if (xml_has_tag(b->shader, "constant")) {
        values->shading = KILN_SHADING_UNLIT;
        values->color = read_color(b, "emission", KILN_SLOT_COLOR, 0);
    } else {
        values->color = read_color(b, "diffuse", KILN_SLOT_COLOR, 0.6);
        values->emissive = rgb(read_color(b, "emission", KILN_SLOT_EMISSIVE, 0));
    }
    values->color.w = read_opacity(b);
    read_color(b, "ambient", KILN_SLOT_OCCLUSION, 0);
    // A colour map is often repeated as the ambient colour, and is no occlusion map then.
    const char *color_name = material->images[KILN_SLOT_COLOR].name;
    if (color_name && material->images[KILN_SLOT_OCCLUSION].name == color_name)
        material->images[KILN_SLOT_OCCLUSION] = (scene_texture){0};

    kiln_vec4 reflective = read_color(b, "reflective", KILN_SLOT_REFLECTION, 0);
    double reflectivity = read_float(b, "reflectivity", 0);
    values->reflection =
        kiln_clamp((float)(reflectivity * (reflective.x + reflective.y + reflective.z) / 3), 0, 1);

    kiln_vec3 specular = rgb(read_color(b, "specular", KILN_SLOT_SPECULAR, 0));
    double shininess = read_float(b, "shininess", 10);
    if (shininess <= 0) return;
    // Below 1, Blinn's value is the eccentricity of the highlight, and not an exponent.
    if (shininess < 1 && xml_has_tag(b->shader, "blinn"))
        shininess = 2 / (shininess * shininess) - 2;
    values->shininess = (float)fmin(fmax(shininess, 1), 2048);
    values->specular = specular;
}

// Exporters put the same extensions on the technique, on the profile or on the effect.
static xml_element *find_extension(const material_builder *b, const char *tag) {
    xml_element *const owners[] = {b->shader, b->effect.technique, b->effect.profile,
                                   b->effect.effect, b->effect.instance->parent};
    xml_element *found = NULL;
    for (size_t i = 0; i < COUNT_OF(owners); i++) {
        xml_element *candidate = collada_find_extra(owners[i], tag);
        if (!found) found = candidate;
    }
    return found ? found : xml_child(b->shader, tag);
}

static void read_extensions(const material_builder *b) {
    scene_material *material = &b->result->material;
    kiln_material *values = &material->values;
    if (collada_number(b->reader, find_extension(b, "double_sided"), 0) != 0)
        values->flags |= KILN_MATERIAL_TWO_SIDED;
    xml_element *bump = find_extension(b, "bump");
    bool is_normal_map = string_equal(xml_attribute(bump, "bumptype"), "NORMALMAP");
    read_map(b, bump, KILN_SLOT_NORMAL,
             is_normal_map ? &material->images[KILN_SLOT_NORMAL] : &material->bump);
    read_map(b, find_extension(b, "displacement"), KILN_SLOT_DISPLACEMENT,
             &material->images[KILN_SLOT_DISPLACEMENT]);
    if (read_map(b, find_extension(b, "specularLevel"), KILN_SLOT_SPECULAR,
                 &material->images[KILN_SLOT_SPECULAR]))
        values->specular = kiln_v3(1, 1, 1);
    // 3ds Max scales the highlight and the self-illumination separately from their colours.
    double level = collada_number(b->reader, find_value(b, find_extension(b, "spec_level")), 1);
    values->specular = narrow(vec3_scale(widen(values->specular), fmin(fmax(level, 0), 10)));
    level = collada_number(b->reader, find_value(b, find_extension(b, "emission_level")), 1);
    values->emissive = narrow(vec3_scale(widen(values->emissive), fmin(fmax(level, 0), 10)));
}

static const unbound_material *read_material(collada_reader *reader, xml_element *element) {
    static const char *const shaders[] = {"phong", "blinn", "lambert", "constant"};
    if (element->cache) return element->cache;
    material_builder b = {reader, .result = ALLOC(reader->scratch, unbound_material, 1)};
    element->cache = b.result;
    b.result->material =
        scene_material_make(string_copy(reader->work->memory, collada_name(element)));
    // An image's alpha counts only where it is connected to the transparency.
    b.result->material.values.maps[KILN_SLOT_COLOR].channel = KILN_CHANNEL_RGB;

    collada_effect *effect = &b.effect;
    effect->instance = xml_child(element, "instance_effect");
    effect->effect = collada_find(reader, xml_attribute(effect->instance, "url"), "effect");
    if (!effect->effect) {
        job_warn(reader->work, DIAG_BROKEN_REFERENCE, collada_location(reader, element),
                 "the effect of material \"%s\" is not in the file, so the material is plain",
                 collada_name(element));
        return b.result;
    }
    collada_charge(reader, element, (uint64_t)(effect->effect->end - effect->effect));
    effect->profile = xml_child(effect->effect, "profile_COMMON");
    effect->technique = xml_child(effect->profile, "technique");
    for (size_t i = 0; i < COUNT_OF(shaders) && !b.shader; i++)
        b.shader = xml_child(effect->technique, shaders[i]);
    read_shader(&b);
    read_extensions(&b);
    return b.result;
}

// Returns the mesh's UV set for a texture's `texcoord` name. If nothing binds the name, a number at
// its end, as in "CHANNEL2", is taken as the set's.
static uint8_t choose_uv_set(collada_reader *reader, xml_element *binding, const char *texcoord,
                             const collada_uv_sets *sets) {
    const char *digits = texcoord + strlen(texcoord);
    while (digits > texcoord && ascii_is_digit(digits[-1])) digits--;
    uint64_t number = *digits ? strtoull(digits, NULL, 10) : KILN_NONE;
    const xml_element *bound = NULL;
    XML_EACH(input, binding, "bind_vertex_input") {
        if (!bound && string_equal(xml_attribute(input, "semantic"), texcoord)) bound = input;
    }
    if (bound) number = collada_count_attribute(reader, bound, "input_set", KILN_NONE);
    for (uint32_t set = 0; set < sets->count; set++)
        if (sets->numbers[set] == number) return (uint8_t)set;
    if (bound && number != KILN_NONE && sets->count > 1)
        collada_ignore(reader, bound, "the binding of a texture to a UV set that the mesh lacks");
    return 0;
}

static uint32_t find_default_material(collada_reader *reader) {
    scene *model = reader->model;
    uint32_t index = hash_table_add(&reader->materials, "", 1, model->materials.count);
    if (index == model->materials.count)
        PUSH(reader->work->memory, model->materials, scene_material_make("DefaultMaterial"));
    return index;
}

uint32_t collada_bind_material(collada_reader *reader, xml_element *instance, const char *symbol,
                               const collada_uv_sets *uv_sets) {
    xml_element *bindings = xml_child(xml_child(instance, "bind_material"), "technique_common");
    xml_element *binding = NULL, *first = xml_child(bindings, "instance_material");
    XML_EACH(candidate, bindings, "instance_material") {
        collada_charge(reader, candidate, 1);
        if (!binding && string_equal(xml_attribute(candidate, "symbol"), symbol))
            binding = candidate;
    }
    // Some exporters give a material's id as the symbol, or misname their only binding.
    xml_element *element =
        collada_find(reader, binding ? xml_attribute(binding, "target") : symbol, "material");
    if (!element && !binding && first && !xml_next_child(bindings, first, "instance_material")) {
        binding = first;
        element = collada_find(reader, xml_attribute(binding, "target"), "material");
    }
    if (!element && binding)
        job_warn(reader->work, DIAG_BROKEN_REFERENCE, collada_location(reader, binding),
                 "no material has the id \"%s\", so its faces get the default",
                 xml_attribute(binding, "target"));
    if (!element) return find_default_material(reader);

    const unbound_material *unbound = read_material(reader, element);
    scene_material material = unbound->material;
    uint32_t key[KILN_SLOT_COUNT + 1] = {[KILN_SLOT_COUNT] = (uint32_t)(element - reader->root)};
    for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++)
        if (unbound->texcoords[slot])
            key[slot] = material.values.maps[slot].uv_set =
                choose_uv_set(reader, binding, unbound->texcoords[slot], uv_sets);
    scene *model = reader->model;
    uint32_t index = hash_table_add(&reader->materials, key, sizeof key, model->materials.count);
    if (index == model->materials.count) PUSH(reader->work->memory, model->materials, material);
    return index;
}
