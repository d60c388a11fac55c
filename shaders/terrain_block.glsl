// A kiln_terrain, as runtime/render/terrain.c lays it out.
layout(std140) uniform object_block {
    vec4 origin, scale;
    ivec4 last_sample;
    vec4 layer_colors[4]; // and repeats for each metre
    vec4 roughnesses;
    vec4 water_color;
    float water_level, clarity, waves;
}
terrain;

uniform sampler2D height_map;

// From metres to the texture coordinates of the terrain's maps.
vec2 terrain_uv(vec2 xz) {
    return (xz - terrain.origin.xz) / (terrain.scale.xz * vec2(terrain.last_sample.xy));
}
