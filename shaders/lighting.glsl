// Sums the light on a surface. `draw_ints.y` is the number of directional lights or, in an ADDED
// pass, the index of the one light that it adds.
#include "environment.glsl"
#include "lights.glsl"

struct surface {
    vec4 color;
    vec3 normal; // in the world
    vec3 specular, emissive;
    float metallic, roughness, occlusion, reflection;
};

#include "reflectance.glsl"

// What Gouraud shading computes at each vertex. The first directional light is kept separate, so
// that its shadow can be applied per pixel.
struct vertex_light {
    vec3 diffuse, first_sun, highlight;
};

void add_vertex_light(inout vec3 diffuse, inout vec3 highlight, vec3 light, vec3 n, vec3 v, vec3 l,
                      float roughness) {
    diffuse += light * max(dot(n, l), 0.0);
    highlight += light * blinn_highlight(roughness, n, v, l);
}

vertex_light light_vertex(vec3 position, vec3 n, float roughness, uvec2 nearest) {
    vertex_light sum = vertex_light(vec3(0.0), vec3(0.0), vec3(0.0));
    vec3 v = towards_eye(position), l = -lights[draw_ints.y].direction;
#ifdef ADDED
    vec3 light = lights[draw_ints.y].inverse_range_squared > 0.0
                     ? local_light(draw_ints.y, position, l)
                     : lights[draw_ints.y].color;
    add_vertex_light(sum.diffuse, sum.highlight, light, n, v, l, roughness);
#else
    sum.diffuse = ambient_light(n) * ambient_occlusion(position, n);
    if (draw_ints.y > 0)
        add_vertex_light(sum.first_sun, sum.highlight, lights[0].color, n, v, -lights[0].direction,
                         roughness);
    for (int i = 1; i < draw_ints.y; i++)
        add_vertex_light(sum.diffuse, sum.highlight, lights[i].color, n, v, -lights[i].direction,
                         roughness);
    for (int i = next_light(nearest); i >= 0; i = next_light(nearest)) {
        vec3 light = local_light(i, position, l);
        add_vertex_light(sum.diffuse, sum.highlight, light, n, v, l, roughness);
    }
#endif
    return sum;
}

#ifdef FRAGMENT
vec3 shade_from_vertices(surface s, vec3 position, vertex_light lit) {
    float shadow = draw_ints.y > 0 ? directional_shadow(0, position, s.normal) : 1.0;
    return s.color.rgb * (lit.diffuse * s.occlusion + lit.first_sun * shadow) +
           highlight_color(s) * lit.highlight * shadow;
}

// `smooth_normal` is the surface's normal without normal mapping.
vec3 shade_pixel(surface s, vec3 position, vec3 smooth_normal, uvec2 nearest) {
    vec3 v = towards_eye(position), l;
#ifdef ADDED
    l = -lights[draw_ints.y].direction;
    vec3 light = lights[draw_ints.y].inverse_range_squared > 0.0
                     ? local_light(draw_ints.y, position, l)
                     : lights[draw_ints.y].color;
    return light * shade_light(s, v, l);
#else
    vec3 sum = shade_sky(s, v) * (s.occlusion * ambient_occlusion(position, s.normal));
    for (int i = 0; i < draw_ints.y; i++)
        sum += lights[i].color * shade_light(s, v, -lights[i].direction) *
               directional_shadow(i, position, smooth_normal);
    for (int i = next_light(nearest); i >= 0; i = next_light(nearest)) {
        vec3 light = local_light(i, position, l);
        if (light != vec3(0.0))
            sum += light * shade_light(s, v, l) * local_shadow(i, position, smooth_normal);
    }
    return sum;
#endif
}

// Additive and multiplicative surfaces pass a `fog_weight` of 0, because what is behind them
// already has the fog's colour.
void write_fogged_color(vec3 position, vec3 light, vec3 glow, float alpha, float fog_weight) {
    float transmittance = fog_transmittance(position);
#ifndef ADDED
    vec3 fog = fog_light(towards_eye(position)) * ((1.0 - transmittance) * fog_weight);
    write_color((light * transmittance + fog) * alpha, glow * transmittance * alpha,
                alpha * mix(transmittance, 1.0, fog_weight));
#else
    write_color(light * transmittance * alpha, vec3(0.0), 0.0);
#endif
}
#endif
