// Follows a <texture> through its sampler and surface to an image, and reads its UV transform.
#include "pipeline/import/collada/reader.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"

#include <string.h>

xml_element *collada_find_param(const collada_effect *effect, const char *name) {
    XML_EACH(param, effect->instance, "setparam") {
        if (string_equal(xml_attribute(param, "ref"), name)) return param;
    }
    xml_element *const scopes[] = {effect->technique, effect->profile, effect->effect};
    for (size_t i = 0; i < COUNT_OF(scopes); i++) {
        XML_EACH(param, scopes[i], "newparam") {
            if (string_equal(xml_attribute(param, "sid"), name)) return param;
        }
    }
    return NULL;
}

static bytes decode_hex(collada_reader *reader, const xml_element *element) {
    static const char digits[] = "0123456789abcdef";
    uint8_t *data = ALLOC(reader->work->memory, uint8_t, strlen(element->text) / 2 + 2);
    size_t count = 0;
    for (const char *at = element->text; *at; at++) {
        if (strchr(" \t\n\r", *at)) continue;
        const char *digit = strchr(digits, ascii_lower(*at));
        if (!digit)
            job_fail(reader->work, DIAG_SYNTAX_ERROR,
                     xml_text_location(&reader->document, element, at),
                     "expected a hexadecimal digit in <%s>", element->tag);
        data[count / 2] |= (uint8_t)((digit - digits) << (count % 2 ? 0 : 4));
        count++;
    }
    return (bytes){data, count / 2};
}

// Returns an image's file name or embedded data. The name is NULL if it has neither.
static const scene_texture *read_image(collada_reader *reader, xml_element *element) {
    if (element->cache) return element->cache;
    scene_texture *image = element->cache = ALLOC(reader->scratch, scene_texture, 1);
    xml_element *init = xml_child(element, "init_from");
    const xml_element *hex = init ? xml_child(init, "hex") : xml_child(element, "data");
    const char *name = *xml_text(init) ? xml_text(init) : xml_text(xml_child(init, "ref"));
    if (*xml_text(hex)) {
        image->embedded = decode_hex(reader, hex);
        name = collada_name(element);
    }
    if (*name) image->name = string_copy(reader->work->memory, name);
    image->where = collada_location(reader, element);
    return image;
}

// Version 1.4 goes from the sampler through a surface, and 1.5 straight to the image. Many
// exporters skip both, and give the image's id.
static xml_element *find_image(collada_reader *reader, const collada_effect *effect,
                               const char *name, xml_element **sampler) {
    xml_element *param = collada_find_param(effect, name);
    const xml_element *instance = xml_child(param, "sampler_image");
    if (instance) {
        const collada_effect defaults = {NULL, effect->effect, effect->profile, effect->technique};
        param = collada_find_param(&defaults, name);
    }
    *sampler = xml_child(param, "sampler2D");
    if (!instance) instance = xml_child(*sampler, "instance_image");
    if (instance) return collada_find(reader, xml_attribute(instance, "url"), "image");

    if (*sampler) name = xml_text(xml_child(*sampler, "source"));
    xml_element *surface = xml_child(collada_find_param(effect, name), "surface");
    if (surface) name = xml_text(xml_child(surface, "init_from"));
    xml_element *image = collada_find(reader, name, "image");
    return image ? image
                 : xml_consume(collada_find_within(reader, reader->root, "name", name, "image"));
}

static double extra_number(collada_reader *reader, xml_element *texture, const char *tag,
                           double fallback) {
    return collada_number(reader, collada_find_extra(texture, tag), fallback);
}

static uint32_t read_wrap_flags(collada_reader *reader, xml_element *texture, xml_element *sampler,
                                bool is_v) {
    uint32_t clamp = is_v ? KILN_TEXTURE_CLAMP_V : KILN_TEXTURE_CLAMP_U;
    uint32_t mirror = is_v ? KILN_TEXTURE_MIRROR_V : KILN_TEXTURE_MIRROR_U;
    const char *mode = xml_text(xml_child(sampler, is_v ? "wrap_t" : "wrap_s"));
    bool wraps = extra_number(reader, texture, is_v ? "wrapV" : "wrapU", 1) != 0;
    bool mirrors = extra_number(reader, texture, is_v ? "mirrorV" : "mirrorU", 0) != 0;
    if (mirrors || string_starts_with(mode, "MIRROR")) return mirror;
    return !wraps || string_equal(mode, "CLAMP") || string_equal(mode, "BORDER") ? clamp : 0;
}

// Maya's placement scales and offsets the UVs, and then rotates them about the middle of the image.
static void read_uv_transform(collada_reader *reader, xml_element *texture, kiln_map *map) {
    kiln_vec2 scale = {(float)extra_number(reader, texture, "repeatU", 1),
                       (float)extra_number(reader, texture, "repeatV", 1)};
    double u = extra_number(reader, texture, "offsetU", 0) - 0.5;
    double v = extra_number(reader, texture, "offsetV", 0) - 0.5;
    double radians = extra_number(reader, texture, "rotateUV", 0) * RADIANS_PER_DEGREE;
    double cosine = portable_cos(radians), sine = portable_sin(radians);
    scene_map_set_transform(
        map, scale, radians,
        (kiln_vec2){(float)(0.5 + cosine * u - sine * v), (float)(0.5 + sine * u + cosine * v)});
}

bool collada_read_texture(collada_reader *reader, const collada_effect *effect,
                          xml_element *texture, scene_texture *image, kiln_map *map) {
    const char *name = xml_attribute(texture, "texture");
    xml_element *sampler = NULL, *element = find_image(reader, effect, name, &sampler);
    if (!element || !read_image(reader, element)->name) {
        job_warn(reader->work, DIAG_BROKEN_REFERENCE, collada_location(reader, texture),
                 "texture \"%s\" leads to no 2D image, and is left out", name);
        xml_consume_tree(texture);
        return false;
    }
    *image = *read_image(reader, element);
    image->flags = read_wrap_flags(reader, texture, sampler, false) |
                   read_wrap_flags(reader, texture, sampler, true);
    if (string_equal(xml_text(xml_child(sampler, "magfilter")), "NEAREST"))
        image->flags |= KILN_TEXTURE_POINT;
    read_uv_transform(reader, texture, map);
    return true;
}
