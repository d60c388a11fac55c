// All the light on a surface. `call.y` is how many directional lamps there are or, in an ADDED
// pass, the one lamp that it adds.
#include "environment.glsl"
#include "lamps.glsl"

struct surface {
    vec4 color;
    vec3 normal; // in the world
    vec3 specular, emissive;
    float metallic, roughness, occlusion, reflection;
};

#include "reflectance.glsl"

// What GOURAUD shading works out at each vertex. The first directional lamp stays apart, for its
// shadow.
struct vertex_light {
    vec3 diffuse, first_sun, highlight;
};

void add_vertex_lamp(inout vec3 diffuse, inout vec3 highlight, vec3 light, vec3 n, vec3 v, vec3 l,
                     float roughness) {
    diffuse += light * max(dot(n, l), 0.0);
    highlight += light * blinn_highlight(roughness, n, v, l);
}

vertex_light light_vertex(vec3 position, vec3 n, float roughness, uvec2 nearest) {
    vertex_light sum = vertex_light(vec3(0.0), vec3(0.0), vec3(0.0));
    vec3 v = towards_eye(position), l = -lamps[call.y].direction;
#ifdef ADDED
    vec3 light = lamps[call.y].inverse_range_squared > 0.0 ? local_light(call.y, position, l)
                                                           : lamps[call.y].color;
    add_vertex_lamp(sum.diffuse, sum.highlight, light, n, v, l, roughness);
#else
    sum.diffuse = ambient_light(n) * openness(position, n);
    if (call.y > 0)
        add_vertex_lamp(sum.first_sun, sum.highlight, lamps[0].color, n, v, -lamps[0].direction,
                        roughness);
    for (int i = 1; i < call.y; i++)
        add_vertex_lamp(sum.diffuse, sum.highlight, lamps[i].color, n, v, -lamps[i].direction,
                        roughness);
    for (int i = next_lamp(nearest); i >= 0; i = next_lamp(nearest)) {
        vec3 light = local_light(i, position, l);
        add_vertex_lamp(sum.diffuse, sum.highlight, light, n, v, l, roughness);
    }
#endif
    return sum;
}

#ifdef FRAGMENT
vec3 shade_from_vertices(surface s, vec3 position, vertex_light lit) {
    float shadow = call.y > 0 ? sun_shadow(0, position, s.normal) : 1.0;
    return s.color.rgb * (lit.diffuse * s.occlusion + lit.first_sun * shadow) +
           highlight_color(s) * lit.highlight * shadow;
}

// `smooth_normal` is the surface's normal before any map has bent it.
vec3 shade_pixel(surface s, vec3 position, vec3 smooth_normal, uvec2 nearest) {
    vec3 v = towards_eye(position), l;
#ifdef ADDED
    l = -lamps[call.y].direction;
    vec3 light = lamps[call.y].inverse_range_squared > 0.0 ? local_light(call.y, position, l)
                                                           : lamps[call.y].color;
    return light * shade_lamp(s, v, l);
#else
    vec3 sum = shade_sky(s, v) * (s.occlusion * openness(position, s.normal));
    for (int i = 0; i < call.y; i++)
        sum += lamps[i].color * shade_lamp(s, v, -lamps[i].direction) *
               sun_shadow(i, position, smooth_normal);
    for (int i = next_lamp(nearest); i >= 0; i = next_lamp(nearest)) {
        vec3 light = local_light(i, position, l);
        if (light != vec3(0.0))
            sum += light * shade_lamp(s, v, l) * local_shadow(i, position, smooth_normal);
    }
    return sum;
#endif
}

// Light that is added to the picture, or multiplies it, takes a `haze` of 0: what lies beneath it
// has the fog's colour already.
void emit_through_fog(vec3 position, vec3 light, vec3 glow, float alpha, float haze) {
    float clear = clearness(position);
#ifndef ADDED
    vec3 fog = fog_light(towards_eye(position)) * ((1.0 - clear) * haze);
    emit((light * clear + fog) * alpha, glow * clear * alpha, alpha * mix(clear, 1.0, haze));
#else
    emit(light * clear * alpha, vec3(0.0), 0.0);
#endif
}
#endif
