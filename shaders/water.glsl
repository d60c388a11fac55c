// A terrain's water, which goes on far beyond its rim. Its depth comes from the heights. With
// REFLECTION_MAP, `reflection_map` is the view mirrored in it.
#include "common.glsl"
#include "terrain_block.glsl"

#ifdef VERTEX
#include "instance.glsl"

out vec3 world_position;
out vec2 local_position;
out vec4 clip_position;
flat out uvec2 object_lights;

void main() {
    vec2 size = terrain.scale.xz * vec2(terrain.last_sample.xy);
    local_position =
        terrain.origin.xz + size * (0.5 + 8.0 * strip_corner(gl_VertexID) * vec2(1.0, -1.0));
    world_position =
        instance_world() * vec4(local_position.x, terrain.water_level, local_position.y, 1.0);
    object_lights = instance_words(4).xy;
    project_vertex(world_position);
    clip_position = gl_Position;
}
#endif

#ifdef FRAGMENT
#include "lighting.glsl"

uniform sampler2D reflection_map;
in vec3 world_position;
in vec2 local_position;
in vec4 clip_position;
flat in uvec2 object_lights;

// Sums sine waves, each shorter than the last and rotated from it. A wave fades out when it gets
// too small for a pixel to resolve.
vec2 wave_slope(float pixel) {
#ifdef GOURAUD
    const int WAVE_COUNT = 3;
#else
    const int WAVE_COUNT = 8;
#endif
    const mat2 rotation = mat2(-0.737, 0.676, -0.676, -0.737);
    vec2 slope = vec2(0.0), direction = vec2(0.8, 0.6);
    float wavenumber = 0.55;
    for (int i = 0; i < WAVE_COUNT; i++, direction = rotation * direction, wavenumber *= 1.47) {
        float phase = wavenumber * dot(direction, local_position + 1.5 * slope) -
                      sqrt(wavenumber) * 1.3 * view.seconds;
        slope += direction * (cos(phase) * clamp(1.0 - 0.4 * pixel * wavenumber, 0.0, 1.0));
    }
    return slope * (0.05 * terrain.waves);
}

void main() {
    vec2 samples = vec2(terrain.last_sample.xy);
#ifdef KILN_NO_R16
    // Filtering the two bytes separately would lose precision, so interpolate here.
    vec2 at = clamp(terrain_uv(local_position), 0.0, 1.0) * samples, weight = fract(at);
    ivec2 low = ivec2(at), high = min(low + 1, terrain.last_sample.xy);
    vec2 rows =
        mix(vec2(kiln_read_r16(height_map, low), kiln_read_r16(height_map, ivec2(low.x, high.y))),
            vec2(kiln_read_r16(height_map, ivec2(high.x, low.y)), kiln_read_r16(height_map, high)),
            weight.x);
    float bed = terrain.origin.y + terrain.scale.y * mix(rows.x, rows.y, weight.y);
#else
    vec2 uv = (terrain_uv(local_position) * samples + 0.5) / (samples + 1.0);
    float bed = terrain.origin.y + terrain.scale.y * 65535.0 * textureLod(height_map, uv, 0.0).r;
#endif
    float depth = terrain.water_level - bed, pixel = length(fwidth(local_position));
    if (depth <= 0.0) discard;
    vec2 slope = wave_slope(pixel);
    vec3 v = towards_eye(world_position), n = normalize(vec3(-slope.x, 1.0, -slope.y));
    float shore = smoothstep(0.0, 0.15, depth);
    float grazing = 1.0 - min(abs(dot(n, v)), 1.0), squared = grazing * grazing;
    float fresnel = shore * mix(0.03, 1.0, squared * squared * grazing);
    float absorption = 1.0 - exp(-depth * (1.0 + 1.0 / max(abs(v.y), 0.2)) / terrain.clarity);
    float alpha = max(1.0 - (1.0 - absorption) * (1.0 - fresnel), 1e-3);
#ifdef REFLECTION_MAP
    vec2 coord = clip_position.xy / clip_position.w * 0.5 + 0.5;
    vec2 shift = vec2(dot(view.right.xz, slope), 2.0 * dot(view.forward.xz, slope)) * 0.12 *
                 min(depth / 3.0, 1.0);
    vec3 mirrored = textureLod(reflection_map, coord + shift, 0.0).rgb;
#else
    vec3 mirrored = reflect(-v, n);
    mirrored = sky_light(vec3(mirrored.x, abs(mirrored.y), mirrored.z), 0.0);
#endif
    vec3 body = terrain.water_color.rgb * absorption * (1.0 - fresnel);
#ifdef GOURAUD
    vec3 light = ambient_light(vec3(0.0, 1.0, 0.0));
    for (int i = 0; i < draw_ints.y; i++)
        light += lights[i].color * max(-lights[i].direction.y, 0.0);
    light = light * body + mirrored * fresnel;
#else
    surface s = surface(vec4(body, 1.0), n, vec3(12.0 * fresnel), vec3(0.0), 0.0, 0.2, 1.0, 0.0);
    vec3 light =
        shade_pixel(s, world_position, vec3(0.0, 1.0, 0.0), object_lights) + mirrored * fresnel;
#endif
    write_fogged_color(world_position, light / alpha, vec3(0.0), alpha, 1.0);
}
#endif
