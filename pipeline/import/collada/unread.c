// Reports every element that the reader has not consumed, unless it is known to have no effect on
// the look, the motion or the game.
#include "pipeline/import/collada/reader.h"

#include "pipeline/base/string.h"

#include <string.h>

// Metadata, editor state, and data that matters only through something that refers to it.
static const char HARMLESS_ANYWHERE[] =
    " asset source newparam image annotate semantic modifier technique_hint skeleton vertices"
    " format format_hint size viewport_ratio mip_levels mipmap_generate minfilter mipfilter"
    " mipmap_maxlevel mipmap_bias wrap_p border_color renderable index_of_refraction"
    " constant_attenuation linear_attenuation quadratic_attenuation falloff_exponent"
    " evaluate_scene ";

// The same inside an <extra>.
static const char HARMLESS_EXTRAS[] =
    " layer roll tip_x tip_y tip_z connect originalMayaNodeId segmentScaleCompensate"
    " start_time end_time double_sided cast_shadows receive_shadows primary_visibility"
    " secondary_visibility helper bounding_min bounding_max max_bounding_box blend_mode"
    " extended_shader shader fast bumpInterp collections note ";

// Settings whose neutral value is 1. For all others it is 0, false or empty.
static const char NEUTRAL_AT_ONE[] = " amount coverageU coverageV weight ";

static bool is_in_list(const char *list, const char *word) {
    size_t length = strlen(word);
    for (const char *at = length ? strstr(list, word) : NULL; at; at = strstr(at + 1, word))
        if (at > list && at[-1] == ' ' && at[length] == ' ') return true;
    return false;
}

void collada_ignore(collada_reader *reader, const xml_element *element, const char *name) {
    ignored_add(&reader->ignored, collada_location(reader, element), name);
}

// Returns whether an element of an <extra> and its descendants only hold neutral values.
static bool is_neutral(const xml_element *element) {
    bool is_one = is_in_list(NEUTRAL_AT_ONE, element->tag);
    for (const xml_element *at = element; at < element->end; at++) {
        if (*xml_attribute(at, "url") || *xml_attribute(at, "texture")) return false;
        const char *text = at->text + (is_one && *at->text == '1');
        if (is_one && text == at->text && *text) return false;
        if (text[strspn(text, "0.,- \t\n")] && !string_equal_ignore_case(text, "false") &&
            !string_equal_ignore_case(text, "none") && !string_equal(text, "CONSTANT"))
            return false;
    }
    return true;
}

static bool is_harmless(collada_reader *reader, const xml_element *element, bool in_extra) {
    if (is_in_list(HARMLESS_ANYWHERE, element->tag)) return true;
    if (in_extra) return is_in_list(HARMLESS_EXTRAS, element->tag) || is_neutral(element);
    // What a library holds has no effect until it is instanced, except for another scene.
    if (string_starts_with(element->tag, "library_")) return true;
    if (string_starts_with(element->parent->tag, "library_"))
        return !xml_has_tag(element, "visual_scene") || element->end == element + 1;
    if (xml_has_tag(element, "animation") || xml_has_tag(element, "sampler")) return true;
    // Exporters write a physics scene that has only gravity.
    if (xml_has_tag(element, "instance_physics_scene")) {
        const char *url = xml_attribute(element, "url");
        xml_element *physics =
            collada_find_within(reader, reader->root, "id", url + (*url == '#'), "physics_scene");
        if (!physics) return true;
        XML_EACH_CHILD(child, physics) {
            if (string_starts_with(child->tag, "instance_")) return false;
        }
        return true;
    }
    return element->end == element + 1 && !*element->text && !*element->attributes;
}

static const xml_element *find_owner(const xml_element *element) {
    do element = element->parent;
    while (element->parent && collada_is_extension(element));
    return element;
}

void collada_report_unread(collada_reader *reader) {
    const xml_element *extra_end = reader->root;
    for (const xml_element *element = reader->root + 1; element < reader->root->end;) {
        bool is_wrapper = collada_is_extension(element);
        if (is_wrapper && element->end > extra_end) extra_end = element->end;
        if (!xml_has_tag(element, "asset") && (element->is_consumed || is_wrapper)) {
            element++;
            continue;
        }
        if (!is_harmless(reader, element, element < extra_end)) {
            const char *semantic = xml_attribute(element, "semantic");
            collada_ignore(reader, element,
                           string_format(reader->scratch, "<%s>%s%s in <%s>", element->tag,
                                         *semantic ? " " : "", semantic, find_owner(element)->tag));
        }
        element = element->end;
    }
    ignored_report(reader->work, &reader->ignored);
}
