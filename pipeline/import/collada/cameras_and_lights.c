// Reads cameras and lights. Both face their node's -Z.
#include "pipeline/import/collada/reader.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"

static xml_element *find_instanced(collada_reader *reader, const xml_element *instance,
                                   const char *tag) {
    xml_element *found = collada_find(reader, xml_attribute(instance, "url"), tag);
    if (found)
        collada_charge(reader, found, (uint64_t)(found->end - found));
    else
        collada_ignore(reader, instance,
                       string_format(reader->scratch, "a <%s> that the file does not define", tag));
    return found;
}

// Exporters list every setting of their own renderer here, whether or not the artist changed it.
static void consume_renderer_settings(collada_reader *reader, xml_element *owner) {
    if (*xml_text(collada_find_extra(owner, "target")))
        collada_ignore(reader, owner, "the target that a camera or a light follows");
    XML_EACH_CHILD(child, owner) {
        if (collada_is_extension(child)) xml_consume_tree(child);
    }
}

static double child_number(collada_reader *reader, xml_element *parent, const char *tag,
                           double fallback) {
    return collada_number(reader, xml_child(parent, tag), fallback);
}

static double tan_half_angle(double degrees) {
    double half = fmin(fmax(degrees, 0), 179) * RADIANS_PER_DEGREE / 2;
    return portable_sin(half) / portable_cos(half);
}

void collada_read_camera(collada_reader *reader, const xml_element *instance, uint32_t node) {
    xml_element *element = find_instanced(reader, instance, "camera");
    xml_element *optics = xml_child(element, "optics");
    xml_element *common = xml_child(optics, "technique_common");
    xml_element *perspective = xml_child(common, "perspective");
    xml_element *lens = perspective ? perspective : xml_child(common, "orthographic");
    if (!lens) return;
    consume_renderer_settings(reader, element);
    consume_renderer_settings(reader, optics);

    // Any two of the half width, the half height and their ratio may be given.
    double x = perspective ? tan_half_angle(child_number(reader, lens, "xfov", 0))
                           : fabs(child_number(reader, lens, "xmag", 0));
    double y = perspective ? tan_half_angle(child_number(reader, lens, "yfov", 0))
                           : fabs(child_number(reader, lens, "ymag", 0));
    double aspect = fmax(child_number(reader, lens, "aspect_ratio", 0), 0);
    if (x > 0 && y > 0) aspect = x / y;
    if (y == 0) y = aspect > 0 ? x / aspect : x;
    if (y == 0) y = perspective ? tan_half_angle(45) : 1;
    kiln_camera camera = {.node = node,
                          .forward = {0, 0, -1},
                          .up = {0, 1, 0},
                          .vertical_fov = perspective ? (float)(2 * portable_atan2(y, 1)) : 0,
                          .height = perspective ? 0 : (float)(2 * y),
                          .aspect = (float)aspect,
                          .near_plane = (float)child_number(reader, lens, "znear", 0.1),
                          .far_plane = (float)child_number(reader, lens, "zfar", 1000)};
    PUSH(reader->work->memory, reader->model->cameras, camera);
}

static double extra_number(collada_reader *reader, xml_element *owner, const char *tag,
                           double fallback) {
    return collada_number(reader, collada_find_extra(owner, tag), fallback);
}

// The file gives whole cones, in degrees. Each exporter has its own way to state the soft edge.
static void read_cone(collada_reader *reader, xml_element *element, xml_element *spot,
                      kiln_light *light) {
    double angle = child_number(reader, spot, "falloff_angle", 180);
    double inner = angle * (1 - extra_number(reader, element, "spotblend", 0));
    double outer = angle + 2 * extra_number(reader, element, "penumbra_angle", 0);
    inner = extra_number(reader, element, "hotspot_beam", inner);
    outer = extra_number(reader, element, "outer_cone", outer);
    outer = extra_number(reader, element, "falloff", outer);
    light->inner_angle = (float)(fmin(fmax(fmin(inner, outer), 0), 180) * RADIANS_PER_DEGREE / 2);
    light->outer_angle = (float)(fmin(fmax(fmax(inner, outer), 0), 180) * RADIANS_PER_DEGREE / 2);
}

void collada_read_light(collada_reader *reader, const xml_element *instance, uint32_t node) {
    static const char *const tags[] = {[KILN_LIGHT_DIRECTIONAL] = "directional",
                                       [KILN_LIGHT_POINT] = "point",
                                       [KILN_LIGHT_SPOT] = "spot",
                                       "ambient"};
    xml_element *element = find_instanced(reader, instance, "light");
    xml_element *common = xml_child(element, "technique_common"), *settings = NULL;
    uint32_t type = 0;
    while (type < COUNT_OF(tags) && !(settings = xml_child(common, tags[type]))) type++;
    if (!settings) return;
    consume_renderer_settings(reader, element);

    double rgb[3] = {1, 1, 1};
    collada_parse_numbers(reader, xml_text(xml_child(settings, "color")), rgb, 3);
    double brightest = fmax(fmax(rgb[0], rgb[1]), rgb[2]), peak = fmax(brightest, 1);
    if (xml_has_tag(settings, "ambient")) {
        if (brightest > 0) collada_ignore(reader, element, "an ambient light");
        return;
    }
    double intensity = extra_number(reader, element, "intensity", 1);
    kiln_light light = {.node = node,
                        .type = type,
                        .direction = {0, 0, -1},
                        .color = narrow((vec3){rgb[0] / peak, rgb[1] / peak, rgb[2] / peak}),
                        .intensity =
                            (float)(peak * extra_number(reader, element, "multiplier", intensity))};
    if (type == KILN_LIGHT_SPOT) read_cone(reader, element, settings, &light);
    PUSH(reader->work->memory, reader->model->lights, light);
}
