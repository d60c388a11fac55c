// The particles of one kiln_emitter, six vertices each. They are stateless: a particle's position
// depends only on its index and the time.
#include "common.glsl"
#include "environment.glsl"

const uint STREAM = 0u, EXPLOSION = 2u, DOT = 0u, PUFF = 1u, BLENDS = 1u, LIT = 2u;

layout(std140) uniform object_block {
    uint emission, shape, flags, count;
    vec3 origin;
    float radius;
    vec3 direction;
    float spread;
    vec3 acceleration;
    float drag;
    float lifetime, delay, speed, variation;
    float start_size, end_size, spin, stretch;
    float swirl, glow, reach;
    vec4 colors[4];
}
emitter;

#ifdef VERTEX
#include "instance.glsl"
#include "lights.glsl"

out vec2 corner;
flat out vec4 color;
flat out vec3 bloom_color;
flat out float pattern;

uint random_state;

// From 0 to 1.
float random() {
    random_state += 0x9E3779B9u;
    uint mixed = (random_state ^ random_state >> 16) * 0x85EBCA6Bu;
    mixed = (mixed ^ mixed >> 13) * 0xC2B2AE35u;
    return float((mixed ^ mixed >> 16) >> 8) / 16777216.0;
}

// Evenly over the part of a sphere that is within `angle` of `axis`.
vec3 random_direction(vec3 axis, float angle) {
    float height = mix(1.0, cos(angle), random()), azimuth = 6.2831853 * random();
    vec3 side =
        normalize(cross(axis, abs(axis.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0)));
    return axis * height + sqrt(max(1.0 - height * height, 0.0)) *
                               (side * cos(azimuth) + cross(axis, side) * sin(azimuth));
}

struct particle {
    vec3 position, velocity;
    float size, angle, age; // the age is from 0 to 1
};

particle explode(mat4x3 world, float seconds) {
    float r = seconds / emitter.lifetime, k = 1.0 - emitter.variation * random();
    vec3 direction =
        random_direction(emitter.direction, emitter.spread) * (3.0 * k * emitter.radius);
    return particle(world * vec4(emitter.origin + direction * sin(r * 1.5707963), 1.0),
                    mat3(world) * direction * (cos(r * 1.5707963) * 1.5707963 / emitter.lifetime),
                    k * (1.0 - r * r / 2.0) * emitter.start_size, 0.0, r);
}

particle simulate(mat4x3 world, float seconds) {
    float r = seconds / (emitter.lifetime * (1.0 - emitter.variation * random()));
    vec3 launch = random_direction(emitter.direction, emitter.spread) *
                  (emitter.speed * (1.0 - emitter.variation * random()));
    vec3 start = random_direction(vec3(0.0, 1.0, 0.0), 3.1415927) *
                 (emitter.radius * pow(random(), 1.0 / 3.0));
    vec3 wander = sin(6.2831853 * (vec3(random(), random(), random()) + r * vec3(0.9, 0.6, 1.2))) *
                  (emitter.swirl * r);
    // The integrals of a speed that decays, once and twice.
    float decay = emitter.drag * seconds, remaining = exp(-decay);
    float once = seconds * (decay > 0.02 ? (1.0 - remaining) / decay : 1.0 - decay / 2.0);
    float twice =
        decay > 0.02 ? (seconds - once) / emitter.drag : seconds * seconds * (0.5 - decay / 6.0);
    vec3 acceleration = emitter.acceleration * length(world[0]);
    return particle(
        world * vec4(emitter.origin + start + launch * once + wander, 1.0) + acceleration * twice,
        mat3(world) * launch * remaining + acceleration * once,
        mix(emitter.start_size, emitter.end_size, r) * (1.0 - emitter.variation * random()), 0.0,
        r);
}

vec4 color_at(particle p) {
    float key = clamp(p.age * 3.0, 0.0, 2.9999);
    vec4 base =
        mix(emitter.colors[int(key)], emitter.colors[int(key) + 1], fract(key)) * instance_row(3);
    if (emitter.emission == EXPLOSION) base.a *= 1.0 - p.age * p.age;
    if ((emitter.flags & LIT) != 0u) {
        vec3 light = ambient_light(vec3(0.0, 1.0, 0.0));
        for (int i = 0; i < draw_ints.y; i++) light += 0.4 * lights[i].color;
        base.rgb *= light;
    }
    return base;
}

void main() {
    mat4x3 world = instance_world();
    vec4 clock = instance_row(4), motion = instance_row(5); // seconds, and since the stop; velocity
    int number = gl_VertexID / 6, count = int(emitter.count), vertex = gl_VertexID % 6;
    float seconds = clock.x;
    if (emitter.emission == STREAM) {
        // The oldest comes first, so that newer ones cover it.
        number += int(floor(seconds / emitter.lifetime * float(count))) - (count - 1);
        seconds -= float(number) * emitter.lifetime / float(count);
    }
    random_state = uint(number) % (256u * emitter.count) * 0x632BE5ABu + instance_words(4).z;
    particle p = emitter.emission == EXPLOSION ? explode(world, seconds) : simulate(world, seconds);
    p.position -= motion.xyz * seconds;
    p.angle =
        6.2831853 * random() * sign(emitter.spin) + emitter.spin * seconds * (2.0 * random() - 1.0);
    pattern = 6.2831853 * random();
    bool is_alive = number >= 0 && seconds >= clock.y && p.age < 1.0;

    corner = strip_corner(vertex < 3 ? vertex : 6 - vertex);
    vec2 drift =
        vec2(dot(p.velocity, view.right.xyz), dot(p.velocity, view.up.xyz)) * emitter.stretch;
    vec2 along = dot(drift, drift) > 0.0 ? normalize(drift) : vec2(cos(p.angle), sin(p.angle));
    float half_size = is_alive ? p.size * length(world[0]) / 2.0 : 0.0;
    vec2 offset = along * corner.x * (half_size + length(drift) / 2.0) +
                  vec2(-along.y, along.x) * corner.y * half_size;
    project_vertex(p.position + view.right.xyz * offset.x + view.up.xyz * offset.y);

    vec4 base = color_at(p);
    float transmittance = fog_transmittance(p.position),
          opacity = float((emitter.flags & BLENDS) != 0u);
    // It fades as the eye comes within its size, where it would fill the image and then vanish.
    base.a *= smoothstep(0.5, 2.0, distance(p.position, view.eye) / max(half_size, 1e-9));
    vec3 fog = fog_light(towards_eye(p.position)) * ((1.0 - transmittance) * opacity);
    color = vec4(base.rgb * transmittance + fog, opacity) * base.a;
    bloom_color = base.rgb * (transmittance * base.a * emitter.glow);
    if (!is_alive || base.a <= 0.0) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
}
#endif

#ifdef FRAGMENT
uniform sampler2D color_map;
in vec2 corner;
flat in vec4 color;
flat in vec3 bloom_color;
flat in float pattern;

void main() {
#ifdef COLOR_MAP
    vec4 texel = texture(color_map, vec2(0.5, 0.5) + vec2(0.5, -0.5) * corner);
    texel.rgb *= texel.a;
#else
    float squared = dot(corner, corner), inside = max(1.0 - squared, 0.0), shape = inside * inside;
    if (emitter.shape == PUFF) {
        vec2 lumps =
            sin(corner * 4.5 + 1.3 * sin(corner.yx * 3.7 + pattern) + pattern * vec2(1.0, 2.0));
        shape = inside * smoothstep(0.0, 1.0, inside * (0.8 + 0.35 * (lumps.x + lumps.y)));
    } else if (emitter.shape != DOT) {
        shape = smoothstep(0.45, 0.85, squared) * smoothstep(0.0, 0.15, inside);
    }
    vec4 texel = vec4(shape);
#endif
    write_color(color.rgb * texel.rgb, bloom_color * texel.rgb, color.a * texel.a);
}
#endif
