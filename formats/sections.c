// The table of section types, which maps each FourCC to its view in kiln_asset.
#include "formats/container.h"

#include <string.h>

// `name` is what `kiln inspect` prints. Scripts match on it, so it stays when a view is renamed.
#define NAMED_SECTION(a, b, c, d, view, flags, name, release)                                      \
    {                                                                                              \
        KILN_FOURCC(a, b, c, d), 1, flags, {0, release}, sizeof *((kiln_asset *)NULL)->view.items, \
            offsetof(kiln_asset, view), name                                                       \
    }
#define SECTION(a, b, c, d, view, flags) NAMED_SECTION(a, b, c, d, view, flags, #view, 1)
#define SECTION_SINCE_0_2(a, b, c, d, view, flags) NAMED_SECTION(a, b, c, d, view, flags, #view, 2)

enum { OPTIONAL = 0, REQUIRED = KILN_SECTION_REQUIRED };

// Small records come first, so that opening a blob touches few pages.
const kiln_section_type kiln_section_types[] = {
    SECTION('S', 'T', 'R', 'S', strings, REQUIRED),
    SECTION('M', 'O', 'D', 'L', model, REQUIRED),
    SECTION('N', 'O', 'D', 'E', nodes, REQUIRED),
    SECTION('I', 'N', 'S', 'T', instances, REQUIRED),
    SECTION('B', 'I', 'N', 'D', bindings, REQUIRED),
    SECTION('M', 'R', 'P', 'H', morphs, REQUIRED),
    NAMED_SECTION('S', 'H', 'A', 'P', morph_targets, REQUIRED, "shapes", 1),
    SECTION('C', 'A', 'M', 'S', cameras, OPTIONAL),
    SECTION('L', 'I', 'T', 'E', lights, OPTIONAL),
    SECTION('M', 'E', 'S', 'H', meshes, REQUIRED),
    SECTION('L', 'O', 'D', 'S', lods, REQUIRED),
    SECTION_SINCE_0_2('L', 'O', 'D', 'X', lod_details, OPTIONAL),
    SECTION('P', 'A', 'R', 'T', parts, REQUIRED),
    SECTION('M', 'A', 'T', 'L', materials, REQUIRED),
    SECTION('T', 'E', 'X', 'R', textures, REQUIRED),
    SECTION('E', 'N', 'V', 'L', environments, REQUIRED),
    SECTION('C', 'L', 'I', 'P', clips, REQUIRED),
    SECTION('T', 'R', 'A', 'K', tracks, REQUIRED),
    SECTION('T', 'I', 'M', 'E', key_times, REQUIRED),
    SECTION('K', 'E', 'Y', 'S', key_data, REQUIRED),
    SECTION('E', 'V', 'N', 'T', events, REQUIRED),
    SECTION('S', 'C', 'E', 'N', scene, REQUIRED),
    SECTION('L', 'I', 'N', 'K', links, REQUIRED),
    SECTION('P', 'L', 'A', 'C', placements, REQUIRED),
    SECTION('O', 'V', 'E', 'R', overrides, REQUIRED),
    NAMED_SECTION('R', 'O', 'U', 'T', paths, REQUIRED, "routes", 1),
    NAMED_SECTION('R', 'P', 'T', 'S', path_points, REQUIRED, "route_points", 1),
    SECTION('M', 'O', 'T', 'N', motions, REQUIRED),
    SECTION('E', 'N', 'T', 'Y', entities, REQUIRED),
    SECTION('P', 'R', 'O', 'P', properties, REQUIRED),
    SECTION('E', 'M', 'I', 'T', emitters, REQUIRED),
    SECTION('S', 'H', 'D', 'W', shadows, REQUIRED),
    SECTION('S', 'F', 'A', 'C', shadow_faces, REQUIRED),
    SECTION('S', 'I', 'D', 'X', shadow_indices, REQUIRED),
    SECTION('H', 'U', 'L', 'L', hulls, REQUIRED),
    SECTION('H', 'F', 'A', 'C', hull_faces, REQUIRED),
    SECTION('H', 'P', 'T', 'S', hull_points, REQUIRED),
    SECTION('C', 'A', 'P', 'S', hit_capsules, OPTIONAL),
    SECTION('P', 'T', 'C', 'H', patches, REQUIRED),
    SECTION('C', 'E', 'L', 'L', cells, REQUIRED),
    SECTION('C', 'T', 'R', 'I', triangles, REQUIRED),
    SECTION('C', 'P', 'T', 'S', points, REQUIRED),
    SECTION('T', 'E', 'R', 'R', terrain, REQUIRED),
    SECTION('T', 'L', 'A', 'Y', terrain_layers, REQUIRED),
    SECTION('T', 'N', 'O', 'D', terrain_nodes, REQUIRED),
    SECTION('H', 'G', 'H', 'T', heights, REQUIRED),
    SECTION('F', 'O', 'N', 'T', font, REQUIRED),
    SECTION('G', 'L', 'Y', 'F', glyphs, REQUIRED),
    SECTION('K', 'E', 'R', 'N', kernings, REQUIRED),
    SECTION('M', 'S', 'T', 'Y', menu_style, REQUIRED),
    SECTION('M', 'P', 'A', 'G', menu_pages, REQUIRED),
    SECTION('M', 'I', 'T', 'M', menu_items, REQUIRED),
    SECTION('M', 'C', 'H', 'O', menu_choices, REQUIRED),
    SECTION('S', 'O', 'U', 'N', sound, REQUIRED),
    SECTION('S', 'M', 'P', 'L', sample_data, REQUIRED),
    SECTION_SINCE_0_2('B', 'M', 'A', 'P', bone_maps, OPTIONAL),
    SECTION_SINCE_0_2('B', 'J', 'N', 'T', mapped_joints, OPTIONAL),
    SECTION_SINCE_0_2('C', 'S', 'E', 'T', property_sets, OPTIONAL),
    SECTION_SINCE_0_2('C', 'V', 'A', 'L', values, OPTIONAL),
    SECTION_SINCE_0_2('C', 'A', 'T', 'R', custom_attributes, OPTIONAL),
    SECTION_SINCE_0_2('C', 'V', 'R', 'T', custom_vertex_data, OPTIONAL),
    SECTION('D', 'L', 'T', 'A', deltas, REQUIRED),
    SECTION('I', 'N', 'D', 'X', index_data, REQUIRED),
    SECTION('V', 'E', 'R', 'T', vertex_data, REQUIRED),
    SECTION('T', 'E', 'X', 'L', texel_data, REQUIRED),
    SECTION('O', 'C', 'C', 'L', occlusion, REQUIRED),
    SECTION('E', 'M', 'B', 'D', embedded, REQUIRED),
};
const size_t kiln_section_type_count = sizeof kiln_section_types / sizeof *kiln_section_types;

const kiln_section_type *kiln_section_type_of(const kiln_section *section) {
    for (size_t i = 0; i < kiln_section_type_count; i++) {
        const kiln_section_type *type = &kiln_section_types[i];
        if (type->type == section->type && type->version == section->version) return type;
    }
    return NULL;
}

// Returns the array in `asset` (a pointer and a count) that holds this type of section.
kiln_any_view kiln_section_view(const kiln_asset *asset, const kiln_section_type *type) {
    kiln_any_view view;
    memcpy(&view, (const char *)asset + type->view_offset, sizeof view);
    return view;
}
