// Splits a cooked mesh's vertices into points and wedges, and scales their attributes.
#include "pipeline/process/lod/source.h"

#include <string.h>

// A change of a quarter of a colour's or a custom attribute's range counts as 1.
static const float VALUE_SCALE = 4;

static void choose_units(lod_source *source) {
    kiln_bounds bounds = source->mesh->record.bounds;
    kiln_vec3 size = kiln_subtract(bounds.max, bounds.min);
    int exponent;
    frexpf(kiln_max(kiln_max(size.x, size.y), kiln_max(size.z, 1e-30f)) / 2, &exponent);
    source->center = kiln_bounds_centre(bounds);
    source->scale = ldexpf(1, -exponent);
}

// Numbers the points in the order in which the sorted triangles use them, for the sake of the
// cache.
static void number_points(arena *memory, lod_source *source) {
    const weld_map *groups = &source->mesh->position_groups;
    surface *full = &source->full;
    uint32_t *numbers = ALLOC(memory, uint32_t, groups->count); // a point plus 1, or 0
    source->point_vertices = ALLOC(memory, uint32_t, groups->count);
    size_t corner_count = (size_t)3 * full->triangle_count;
    for (size_t i = 0; i < corner_count + full->vertex_count; i++) {
        uint32_t v = i < corner_count ? full->indices[i] : (uint32_t)(i - corner_count);
        uint32_t *number = &numbers[groups->ids[v]];
        if (!*number) {
            source->point_vertices[source->point_count] = v;
            *number = ++source->point_count;
        }
        full->vertices[v].point = *number - 1;
    }
    arena_free(memory, numbers);
}

// Groups the vertices by material, tangent handedness, colour, UVs and custom attributes.
static weld_map find_wedges(arena *memory, const cooked_mesh *mesh) {
    size_t count = mesh->record.vertex_count, words = 1, sizes[KILN_ATTRIBUTE_COUNT] = {0};
    for (kiln_attribute a = KILN_ATTRIBUTE_COLOR; a <= KILN_ATTRIBUTE_UV3; a++)
        words += (sizes[a] = kiln_vertex_format_size(mesh->record.streams[a].format)) / 4;
    EACH(const scene_attribute, attribute, mesh->custom_attributes) {
        words += attribute->component_count;
    }
    const uint32_t *tangents = mesh->streams[KILN_ATTRIBUTE_TANGENT];
    uint32_t *keys = ALLOC(memory, uint32_t, count * words), *out = keys;
    for (size_t v = 0; v < count; v++) {
        *out++ = mesh->materials[v] << 1 | (tangents ? tangents[v] >> 31 : 0);
        for (kiln_attribute a = KILN_ATTRIBUTE_COLOR; a <= KILN_ATTRIBUTE_UV3;
             out += sizes[a++] / 4)
            if (sizes[a]) memcpy(out, (const char *)mesh->streams[a] + v * sizes[a], sizes[a]);
        EACH(const scene_attribute, attribute, mesh->custom_attributes) {
            size_t width = attribute->component_count;
            memcpy(out, attribute->words + v * width, width * sizeof *out);
            out += width;
        }
    }
    weld_map result = weld(memory, keys, count, words * sizeof *keys);
    arena_free(memory, keys);
    return result;
}

static kiln_vec2 read_uv(const cooked_mesh *mesh, uint32_t set, size_t vertex) {
    const void *stream = mesh->streams[KILN_ATTRIBUTE_UV0 + set];
    if (mesh->record.streams[KILN_ATTRIBUTE_UV0 + set].format == KILN_VERTEX_FLOAT2)
        return ((const kiln_vec2 *)stream)[vertex];
    const uint16_t *steps = (const uint16_t *)stream + 2 * vertex;
    kiln_vec2 step = mesh->record.uv_ranges[set].step;
    return (kiln_vec2){step.x * (float)steps[0], step.y * (float)steps[1]};
}

// Stores a UV set in two columns of `values`, scaled by each material's mean ratio of edge length
// to UV length. The ratio is limited, because it is infinite where UVs only index a palette.
static void add_uv_values(arena *memory, lod_source *source, uint32_t wedge_count, uint32_t set,
                          uint32_t column) {
    const double max_ratio = 32;
    const cooked_mesh *mesh = source->mesh;
    const surface *full = &source->full;
    uint32_t material_count = 0;
    for (uint32_t w = 0; w < wedge_count; w++)
        if (source->wedge_materials[w] >= material_count)
            material_count = source->wedge_materials[w] + 1;
    double *lengths = ALLOC(memory, double, material_count);
    double *uv_lengths = ALLOC(memory, double, material_count);
    for (size_t t = 0; t < full->triangle_count; t++) {
        uint32_t a = full->indices[3 * t + t % 3], b = full->indices[3 * t + (t + 1) % 3];
        kiln_vec2 from = read_uv(mesh, set, a), to = read_uv(mesh, set, b);
        lengths[mesh->materials[a]] +=
            kiln_distance(full->vertices[a].position, full->vertices[b].position);
        uv_lengths[mesh->materials[a]] += kiln_length(kiln_v3(to.x - from.x, to.y - from.y, 0));
    }
    for (uint32_t w = 0; w < wedge_count; w++) {
        uint32_t m = source->wedge_materials[w];
        double ratio =
            lengths[m] < max_ratio * uv_lengths[m] ? lengths[m] / uv_lengths[m] : max_ratio;
        kiln_vec2 uv = read_uv(mesh, set, source->wedge_vertices[w]);
        float *values = source->values + (size_t)w * source->value_count + column;
        values[0] = (float)(uv.x * ratio);
        values[1] = (float)(uv.y * ratio);
    }
}

static double read_component(const scene_attribute *attribute, size_t vertex, uint32_t component) {
    uint32_t word = attribute->words[vertex * attribute->component_count + component];
    float value;
    memcpy(&value, &word, sizeof value);
    if (attribute->type == KILN_COMPONENT_FLOAT) return isfinite(value) ? value : 0;
    return attribute->type == KILN_COMPONENT_INT32 ? (double)(int32_t)word : (double)word;
}

// Stores one component of a custom attribute in a column of `values`, relative to its range.
static void add_custom_values(lod_source *source, uint32_t wedge_count,
                              const scene_attribute *attribute, uint32_t component,
                              uint32_t column) {
    double min = INFINITY, max = -INFINITY;
    for (uint32_t w = 0; w < wedge_count; w++) {
        min = fmin(min, read_component(attribute, source->wedge_vertices[w], component));
        max = fmax(max, read_component(attribute, source->wedge_vertices[w], component));
    }
    for (uint32_t w = 0; w < wedge_count && max > min; w++)
        source->values[(size_t)w * source->value_count + column] =
            (float)((read_component(attribute, source->wedge_vertices[w], component) - min) /
                    (max - min) * VALUE_SCALE);
}

static void compute_values(arena *memory, lod_source *source, uint32_t wedge_count) {
    const cooked_mesh *mesh = source->mesh;
    const uint8_t *colors = mesh->streams[KILN_ATTRIBUTE_COLOR];
    for (uint32_t set = 0; set < KILN_MAX_UV_SETS; set++)
        source->uv_count += mesh->streams[KILN_ATTRIBUTE_UV0 + set] ? 2 : 0;
    uint32_t count = source->uv_count + (colors ? 4 : 0), column = 0;
    EACH(const scene_attribute, attribute, mesh->custom_attributes) {
        count += attribute->component_count;
    }
    source->value_count = count = count < MAX_WEDGE_VALUES ? count : MAX_WEDGE_VALUES;
    source->values = ALLOC(memory, float, (size_t)wedge_count *count);
    for (uint32_t set = 0; set < KILN_MAX_UV_SETS; set++) {
        if (!mesh->streams[KILN_ATTRIBUTE_UV0 + set]) continue;
        add_uv_values(memory, source, wedge_count, set, column);
        column += 2;
    }
    for (size_t channel = 0; colors && channel < 4; channel++, column++)
        for (size_t w = 0; w < wedge_count; w++)
            source->values[w * count + column] =
                (float)colors[(size_t)4 * source->wedge_vertices[w] + channel] * VALUE_SCALE / 255;
    EACH(const scene_attribute, attribute, mesh->custom_attributes) {
        for (uint32_t c = 0; c < attribute->component_count && column < count; c++)
            add_custom_values(source, wedge_count, attribute, c, column++);
    }
}

lod_source prepare_lod_source(arena *memory, const cooked_mesh *mesh, const cooked_lod *lod,
                              bool with_attributes) {
    uint32_t count = mesh->record.vertex_count;
    lod_source source = {.mesh = mesh,
                         .full = {.vertices = ALLOC(memory, surface_vertex, count),
                                  .vertex_count = count,
                                  .triangle_count = lod->index_count / 3,
                                  .indices = lod->indices}};
    choose_units(&source);
    weld_map wedges =
        with_attributes ? find_wedges(memory, mesh) : (weld_map){ALLOC(memory, uint32_t, count), 1};
    for (uint32_t v = 0; v < count; v++)
        source.full.vertices[v] =
            (surface_vertex){.position = to_surface_units(&source, mesh->positions[v]),
                             .normal = with_attributes ? mesh->normals[v] : kiln_v3(0, 0, 0),
                             .wedge = wedges.ids[v]};
    surface_sort_triangles(memory, &source.full);
    number_points(memory, &source);
    surface_build_queries(memory, &source.full, source.point_count);

    source.wedge_vertices = weld_firsts(memory, wedges, count);
    source.wedge_materials = ALLOC(memory, uint32_t, wedges.count);
    for (uint32_t w = 0; w < wedges.count; w++)
        source.wedge_materials[w] = mesh->materials[source.wedge_vertices[w]];
    if (with_attributes)
        compute_values(memory, &source, wedges.count);
    else
        source.values = ALLOC(memory, float, 1);
    arena_free(memory, wedges.ids);
    return source;
}
