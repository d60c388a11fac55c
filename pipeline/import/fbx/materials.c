// Reads materials, of which there are three families: FBX's own Phong and Lambert; Blender's
// Principled BSDF, which its exporter folds into Phong's properties; and the physical shaders of
// Maya and 3ds Max, which keep their own properties under a prefix.
#include "pipeline/import/fbx/reader.h"

#include "pipeline/base/string.h"

#include <string.h>

enum { SLOT_BUMP = KILN_SLOT_COUNT, SLOT_NONE };

typedef struct builder {
    fbx_reader *reader;
    const fbx_object *object;
    scene_material material;
    bool from_blender, physical, glossy;
    string_list unused_textures; // the properties whose textures have no slot
} builder;

static const vec3 WHITE = {1, 1, 1}, BLACK = {0, 0, 0};

static const char *after_prefix(const char *name) {
    const char *bar = strrchr(name, '|');
    return bar ? bar + 1 : name;
}

// Whether `name` is in a space-separated list that starts and ends with a space.
static bool is_in_list(const char *name, const char *list) {
    size_t length = strlen(name);
    for (const char *at = length ? strstr(list, name) : NULL; at; at = strstr(at + 1, name))
        if (at > list && at[-1] == ' ' && at[length] == ' ') return true;
    return false;
}

// The full name of the first prefixed property that is among `names`, or "".
static const char *find_shader_property(const builder *b, const char *names) {
    const fbx_node *properties = b->object->properties;
    for (uint32_t i = 0; properties && i < properties->children.count; i++) {
        const char *name = fbx_string(b->reader->file, &properties->children.items[i], 0);
        if (name != after_prefix(name) && is_in_list(after_prefix(name), names)) return name;
    }
    return "";
}

static double shader_real(const builder *b, const char *names, double fallback) {
    return fbx_property_real(b->object, find_shader_property(b, names), fallback);
}

static vec3 shader_color(const builder *b, const char *names, vec3 fallback) {
    return fbx_property_vector(b->object, find_shader_property(b, names), fallback);
}

static double mean(vec3 color) { return (color.x + color.y + color.z) / 3; }
static float saturate(double value) { return kiln_clamp((float)value, 0, 1); }

static bool is_textured(const builder *b, kiln_slot slot) { return b->material.images[slot].name; }

// A texture takes the place of the value that it is connected to.
static vec3 white_if_textured(const builder *b, kiln_slot slot, vec3 color) {
    return is_textured(b, slot) ? WHITE : color;
}

static kiln_vec3 read_scaled_color(const builder *b, kiln_slot slot, const char *color,
                                   const char *factor, vec3 fallback) {
    return narrow(
        vec3_scale(white_if_textured(b, slot, fbx_property_vector(b->object, color, fallback)),
                   fbx_property_real(b->object, factor, 1)));
}

static void set_color(builder *b, kiln_vec3 color, double opacity) {
    float alpha = is_textured(b, KILN_SLOT_OPACITY) ? 1 : saturate(opacity);
    b->material.values.color = (kiln_vec4){color.x, color.y, color.z, alpha};
}

// The SDK defines transparency as TransparencyFactor times TransparentColor, and writes the result
// again as Opacity. Maya keeps the factor at 1 and varies the colour. 3ds Max, Blender and most
// others vary the factor, and put anything in the colour.
static double read_phong_opacity(const builder *b) {
    double factor = fbx_property_real(b->object, "TransparencyFactor", 0);
    double color = mean(fbx_property_vector(b->object, "TransparentColor", BLACK));
    bool has_opacity = fbx_own_property(b->object, "Opacity");
    double opacity = has_opacity ? fbx_property_real(b->object, "Opacity", 1) : 1 - factor * color;
    if (b->reader->exporter == FBX_FROM_MAYA || (has_opacity && opacity < 1)) return opacity;
    if (factor > 0 && factor < 1) return 1 - factor;
    // Some exporters leave both the factor and the colour at 1, and mean opaque.
    return opacity == 0 ? 1 : opacity;
}

static void read_phong(builder *b) {
    const fbx_object *object = b->object;
    kiln_material *values = &b->material.values;
    set_color(b,
              read_scaled_color(b, KILN_SLOT_COLOR, "DiffuseColor", "DiffuseFactor",
                                vec3_scale(WHITE, 0.8)),
              read_phong_opacity(b));
    values->emissive =
        read_scaled_color(b, KILN_SLOT_EMISSIVE, "EmissiveColor", "EmissiveFactor", BLACK);
    if (fbx_string_is(fbx_child(object->node, "ShadingModel"), 0, "lambert")) return;

    values->specular =
        read_scaled_color(b, KILN_SLOT_SPECULAR, "SpecularColor", "SpecularFactor", BLACK);
    const char *exponent =
        fbx_own_property(object, "Shininess") && !fbx_own_property(object, "ShininessExponent")
            ? "Shininess"
            : "ShininessExponent";
    values->shininess = kiln_clamp((float)fbx_property_real(object, exponent, 20), 1, 2048);
    values->reflection = saturate(mean(widen(
        read_scaled_color(b, KILN_SLOT_REFLECTION, "ReflectionColor", "ReflectionFactor", BLACK))));
}

static void set_metal_roughness(builder *b, double metallic, double roughness) {
    kiln_material *values = &b->material.values;
    values->shading = KILN_SHADING_METAL_ROUGHNESS;
    values->metallic = is_textured(b, KILN_SLOT_METALLIC) ? 1 : saturate(metallic);
    values->roughness = is_textured(b, KILN_SLOT_ROUGHNESS) ? 1 : saturate(roughness);
    values->specular = narrow(WHITE);
    values->reflection = 1;
}

static void read_principled(builder *b) {
    read_phong(b);
    set_metal_roughness(b, fbx_property_real(b->object, "ReflectionFactor", 0),
                        1 - sqrt(fmax(fbx_property_real(b->object, "Shininess", 25), 0)) / 10);
}

static void read_physical(builder *b) {
    vec3 base = shader_color(b, " base_color basecolor baseColor ", vec3_scale(WHITE, 0.8));
    base = vec3_scale(white_if_textured(b, KILN_SLOT_COLOR, base),
                      shader_real(b, " base_weight base baseWeight ", 1));
    set_color(b, narrow(base),
              mean(shader_color(b, " opacity geometryOpacity ", WHITE)) *
                  (1 - shader_real(b, " transparency transmission transmissionWeight ", 0)));
    vec3 emitted = shader_color(b, " emit_color emissive emissionColor ", BLACK);
    double strength = shader_real(b, " emission emissive_intensity ",
                                  shader_real(b, " emissionLuminance ", 1000) / 1000);
    b->material.values.emissive =
        narrow(vec3_scale(white_if_textured(b, KILN_SLOT_EMISSIVE, emitted), strength));
    double roughness = shader_real(b, " roughness specularRoughness glossiness ", 0.5);
    set_metal_roughness(b, shader_real(b, " metalness metallic baseMetalness ", 0),
                        b->glossy ? 1 - roughness : roughness);
}

static void read_normal_scale(builder *b) {
    double scale = b->physical ? shader_real(b, " bump_map_amt normalCameraFactor ", 1)
                               : fbx_property_real(b->object, "BumpFactor", 1);
    // Except in Blender, zero is what an exporter writes when it does not know the strength.
    if ((is_textured(b, KILN_SLOT_NORMAL) || b->material.bump.name) &&
        (scale != 0 || b->from_blender))
        b->material.values.normal_scale = (float)scale;
}

static int find_slot(const builder *b, const char *property) {
    static const struct {
        int slot;
        const char *phong, *physical;
    } slots[] = {
        {KILN_SLOT_COLOR, " DiffuseColor Diffuse ", " base_color_map baseColor TEX_color_map "},
        {KILN_SLOT_NORMAL, " NormalMap ",
         " bump_map norm_map normalCamera geometryNormal TEX_normal_map "},
        {SLOT_BUMP, " Bump BumpFactor ", " "},
        {KILN_SLOT_SPECULAR, " SpecularColor SpecularFactor ",
         " refl_color_map specular_map specularColor "},
        {KILN_SLOT_EMISSIVE, " EmissiveColor EmissiveFactor ",
         " emit_color_map emissionColor TEX_emissive_map "},
        {KILN_SLOT_METALLIC, " ", " metalness_map metalness baseMetalness TEX_metallic_map "},
        {KILN_SLOT_ROUGHNESS, " ShininessExponent Shininess ",
         " roughness_map glossiness_map specularRoughness TEX_roughness_map "},
        {KILN_SLOT_OCCLUSION, " AmbientColor AmbientFactor ", " ao_map TEX_ao_map "},
        {KILN_SLOT_OPACITY, " TransparentColor TransparencyFactor ",
         " transparency_map cutout_map opacity_map opacity geometryOpacity "},
        {KILN_SLOT_REFLECTION, " ReflectionColor ReflectionFactor ", " reflectivity_map "},
        {KILN_SLOT_DISPLACEMENT, " DisplacementColor DisplacementFactor ", " displacement_map "},
    };
    if (b->from_blender && string_equal(property, "ReflectionFactor")) return KILN_SLOT_METALLIC;
    const char *name = after_prefix(property);
    for (size_t i = 0; i < COUNT_OF(slots); i++)
        if (is_in_list(name, name == property ? slots[i].phong : slots[i].physical))
            return slots[i].slot;
    return SLOT_NONE;
}

// 3ds Max has "name_on" beside each map, and Stingray has "use_name" beside "TEX_name".
static bool is_map_disabled(const builder *b, const char *property) {
    arena *scratch = b->reader->scratch;
    const char *name = after_prefix(property);
    const char *other =
        string_starts_with(name, "TEX_")
            ? string_format(scratch, "%.*suse_%s", (int)(name - property), property, name + 4)
            : string_format(scratch, "%s_on", property);
    return fbx_property_real(b->object, other, 1) == 0;
}

// Whether white in the map means less of what Kiln's slot holds.
static bool is_inverted(const builder *b, int slot, const char *property) {
    if (slot == KILN_SLOT_ROUGHNESS) return b->physical ? b->glossy : !b->from_blender;
    if (slot != KILN_SLOT_OPACITY) return false;
    return b->physical ? string_equal(after_prefix(property), "transparency_map")
                       : b->reader->exporter == FBX_FROM_MAYA;
}

static void assign_texture(builder *b, const fbx_texture_use *use, const fbx_node *geometry) {
    fbx_reader *reader = b->reader;
    const char *name = after_prefix(use->property);
    // A physical shader's textures are connected again to Phong's properties, for old readers.
    if ((b->physical && name == use->property) || is_map_disabled(b, use->property)) return;
    // 3ds Max lists each map a second time by number, and Stingray lists its own lighting.
    if (string_starts_with(name, "mapM") ||
        is_in_list(name, " TEX_global_diffuse_cube TEX_global_specular_cube TEX_brdf_lut "))
        return;

    int slot = find_slot(b, use->property), map_slot = slot >= SLOT_BUMP ? KILN_SLOT_NORMAL : slot;
    scene_texture image,
        *destination = slot >= SLOT_BUMP ? &b->material.bump : &b->material.images[slot];
    kiln_map map = b->material.values.maps[map_slot];
    if (!fbx_read_texture(reader, use, geometry, &image, &map)) {
        job_warn(reader->work, DIAG_IGNORED_FEATURE, fbx_location(reader->file, use->texture->node),
                 "texture \"%s\", on %s of material \"%s\", is procedural, and is left out; bake "
                 "it to an image",
                 use->texture->name, name, b->material.name);
        return;
    }
    if (slot == SLOT_NONE || (destination->name && !string_equal(destination->name, image.name))) {
        PUSH(reader->scratch, b->unused_textures, name);
        return;
    }
    image.prefer_alpha = slot == KILN_SLOT_OPACITY;
    if (is_inverted(b, slot, use->property)) map.flags |= KILN_MAP_INVERT;
    *destination = image;
    b->material.values.maps[map_slot] = map;
}

scene_material fbx_read_material(fbx_reader *reader, const fbx_object *object,
                                 const fbx_node *geometry, const fbx_texture_use *uses,
                                 uint32_t use_count) {
    const fbx_object blank = {.name = "default"};
    builder b = {.reader = reader,
                 .object = object ? object : &blank,
                 .from_blender = reader->exporter == FBX_FROM_BLENDER};
    b.material = scene_material_make(string_copy(reader->work->memory, b.object->name));
    // An image's alpha counts only where it is connected to the transparency.
    b.material.values.maps[KILN_SLOT_COLOR].channel = KILN_CHANNEL_RGB;
    b.physical = *find_shader_property(&b, " base_color basecolor baseColor ");
    b.glossy = shader_real(&b, " roughness_inv useGlossiness ",
                           *find_shader_property(&b, " glossiness ") != '\0') == 1;
    for (uint32_t i = 0; i < use_count; i++) assign_texture(&b, &uses[i], geometry);
    if (b.unused_textures.count)
        job_warn(
            reader->work, DIAG_IGNORED_FEATURE, fbx_location(reader->file, b.object->node),
            "these textures of material \"%s\" have no slot in Kiln, and are left out: %s",
            b.material.name,
            string_join(reader->scratch, b.unused_textures.items, b.unused_textures.count, ", "));
    if (b.physical)
        read_physical(&b);
    else if (b.from_blender)
        read_principled(&b);
    else
        read_phong(&b);
    read_normal_scale(&b);
    fbx_consume(b.object->node);
    fbx_read_user_properties(reader, object, &b.material.properties);
    return b.material;
}
