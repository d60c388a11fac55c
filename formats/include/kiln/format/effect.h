// Particle effects. Particles are stateless: a shader computes each one from its index and age.
#ifndef KILN_FORMAT_EFFECT_H
#define KILN_FORMAT_EFFECT_H

#include <kiln/format/types.h>

enum { KILN_MAX_PARTICLES = 65536, KILN_PARTICLE_COLORS = 4 };

typedef enum kiln_emission {
    KILN_EMIT_STREAM, // `count` particles in each `lifetime`, for ever
    KILN_EMIT_BURST,  // all at once
    // All at once. At an age r from 0 to 1, one of factor k is 3k sin(r pi / 2) `radius` from the
    // origin, k (1 - r² / 2) times `start_size` across, and has 1 - r² of its colour.
    KILN_EMIT_EXPLOSION,
    KILN_EMISSION_COUNT
} kiln_emission;

// What a particle with no texture looks like.
typedef enum kiln_particle_shape {
    KILN_PARTICLE_DOT,
    KILN_PARTICLE_PUFF,
    KILN_PARTICLE_RING,
    KILN_PARTICLE_SHAPE_COUNT
} kiln_particle_shape;

enum {
    KILN_EMITTER_BLENDS = 1 << 0, // alpha blending instead of additive blending
    KILN_EMITTER_LIT = 1 << 1,    // by the ambient light and the directional lights
};

// Lengths are in the effect's own space, but `acceleration` keeps the world's directions.
typedef struct kiln_emitter {
    uint32_t emission; // kiln_emission
    uint32_t shape;    // kiln_particle_shape
    uint32_t flags;
    uint32_t count;
    kiln_vec3 origin;
    float radius; // of the sphere in which particles spawn
    kiln_vec3 direction;
    float spread; // radians from `direction`
    kiln_vec3 acceleration;
    float drag; // speed falls as exp(-drag * seconds)
    float lifetime, delay, speed;
    float variation; // 0 to 1: the largest random reduction of speed, size and lifetime
    float start_size, end_size;
    float spin;    // radians a second, at most
    float stretch; // a particle's length is its speed times this many seconds
    float swirl;   // how far turbulence moves a particle over its lifetime
    float glow;
    KILN_RENAMED(float, bounds_radius,
                 reach); // of a sphere at the effect's origin that contains every particle
    uint32_t texture;    // or KILN_NONE
    kiln_vec4 colors[KILN_PARTICLE_COLORS]; // linear, and opacity, evenly from birth to death
    uint32_t reserved[20];
} kiln_emitter;

static_assert(sizeof(kiln_emitter) == 256, "stored layout");

#endif
