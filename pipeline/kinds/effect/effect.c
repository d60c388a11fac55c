// Cooks *.effect.yaml, a list of particle emitters (docs/particles.md).
#include "pipeline/base/portable_math.h"
#include "pipeline/base/yaml_values.h"
#include "pipeline/kinds/asset_kind.h"
#include "pipeline/kinds/texture_options.h"
#include "pipeline/report/records.h"
#include "pipeline/write/records.h"

#define PRESET_NAMES "dots|fire|smoke|sparks|explosion"

// The defaults that `preset` selects, in the order of PRESET_NAMES.
static const kiln_emitter PRESETS[] = {
    {.count = 64,
     .direction = {0, 1, 0},
     .spread = 0.4f,
     .lifetime = 1,
     .speed = 1,
     .start_size = 0.1f,
     .end_size = 0.1f,
     .colors = {{1, 1, 1, 1}, {1, 1, 1, 1}, {1, 1, 1, 1}, {1, 1, 1, 1}}},
    {.shape = KILN_PARTICLE_PUFF,
     .count = 40,
     .radius = 0.2f,
     .direction = {0, 1, 0},
     .spread = 0.25f,
     .acceleration = {0, 1.6f, 0},
     .lifetime = 0.8f,
     .speed = 0.6f,
     .variation = 0.4f,
     .start_size = 0.6f,
     .end_size = 0.15f,
     .spin = 2,
     .swirl = 0.1f,
     .glow = 0.35f,
     .colors = {{3, 1.6f, 0.4f, 0},
                {2.6f, 0.8f, 0.1f, 0.7f},
                {1.5f, 0.25f, 0.02f, 0.5f},
                {0.5f, 0.04f, 0, 0}}},
    {.shape = KILN_PARTICLE_PUFF,
     .flags = KILN_EMITTER_BLENDS | KILN_EMITTER_LIT,
     .count = 32,
     .radius = 0.15f,
     .direction = {0, 1, 0},
     .spread = 0.2f,
     .lifetime = 5,
     .speed = 0.8f,
     .variation = 0.3f,
     .start_size = 0.5f,
     .end_size = 2.2f,
     .spin = 0.5f,
     .swirl = 0.3f,
     .colors = {{0.2f, 0.2f, 0.2f, 0},
                {0.3f, 0.3f, 0.3f, 0.4f},
                {0.4f, 0.4f, 0.4f, 0.2f},
                {0.5f, 0.5f, 0.5f, 0}}},
    {.count = 32,
     .direction = {0, 1, 0},
     .spread = 0.7f,
     .acceleration = {0, -9.8f, 0},
     .drag = 0.8f,
     .lifetime = 0.9f,
     .speed = 5,
     .variation = 0.6f,
     .start_size = 0.04f,
     .end_size = 0.02f,
     .stretch = 0.04f,
     .glow = 1,
     .colors = {{8, 6, 3, 1}, {6, 2.5f, 0.6f, 1}, {3, 0.7f, 0.1f, 1}, {1, 0.1f, 0, 0}}},
    {.emission = KILN_EMIT_EXPLOSION,
     .shape = KILN_PARTICLE_PUFF,
     .count = 64,
     .radius = 1,
     .direction = {0, 1, 0},
     .spread = (float)PI,
     .lifetime = 1,
     .variation = 0.8f,
     .start_size = 2,
     .spin = 2,
     .glow = 0.4f,
     .colors = {{3, 2.2f, 1, 0.6f},
                {2.2f, 0.8f, 0.15f, 0.6f},
                {1, 0.2f, 0.03f, 0.6f},
                {0.3f, 0.04f, 0.01f, 0.6f}}},
};

// Reads 1 to 4 colours that are spaced evenly over a particle's life, and resamples them to the
// four keys that the blob stores.
static void read_colors(job *work, const yaml_value *list, kiln_vec4 *keys) {
    uint32_t count = yaml_expect(work, list, VALUE_LIST)->members.count;
    if (count == 0 || count > KILN_PARTICLE_COLORS)
        job_fail(work, DIAG_INVALID_VALUE, list->where, "expected 1 to %d colours",
                 KILN_PARTICLE_COLORS);
    for (uint32_t key = 0; key < KILN_PARTICLE_COLORS; key++) {
        uint32_t thirds = key * (count - 1), before = thirds / 3;
        float amount = (float)(thirds % 3) / 3;
        kiln_vec4 a = yaml_color(work, &list->members.items[before], 1),
                  b = yaml_color(work, &list->members.items[before + (amount > 0)], 1);
        keys[key] = (kiln_vec4){a.x + (b.x - a.x) * amount, a.y + (b.y - a.y) * amount,
                                a.z + (b.z - a.z) * amount, a.w + (b.w - a.w) * amount};
    }
}

// Reads the keys that decide where particles spawn and how they move. `emitter` holds the defaults.
static void read_motion(job *work, const yaml_value *map, kiln_emitter *emitter) {
    const double max_distance = 1e6;
    emitter->origin = yaml_vector_or(work, map, "position", emitter->origin);
    emitter->radius = yaml_float_or(work, map, "radius", 0, max_distance, emitter->radius);
    emitter->direction = yaml_direction_or(work, map, "direction", emitter->direction);
    emitter->spread = yaml_angle_or(work, map, "spread", 0, 180, emitter->spread);
    emitter->acceleration = yaml_vector_or(work, map, "acceleration", emitter->acceleration);
    emitter->drag = yaml_float_or(work, map, "drag", 0, 1000, emitter->drag);
    emitter->lifetime = yaml_float_or(work, map, "lifetime", 0.001, 3600, emitter->lifetime);
    emitter->delay = yaml_float_or(work, map, "delay", 0, 3600, 0);
    emitter->speed = yaml_float_or(work, map, "speed", -max_distance, max_distance, emitter->speed);
    emitter->variation = yaml_float_or(work, map, "variation", 0, 1, emitter->variation);
    emitter->spin = yaml_angle_or(work, map, "spin", 0, 36000, emitter->spin);
    emitter->stretch = yaml_float_or(work, map, "stretch", 0, 60, emitter->stretch);
    emitter->swirl = yaml_float_or(work, map, "swirl", 0, max_distance, emitter->swirl);
}

// Cooks an image into the blob as a clamped colour texture, and returns its index.
static uint32_t cook_particle_texture(blob *out, const yaml_value *name,
                                      const texture_options *options) {
    texture_options color_options = options_for_slot(options, KILN_SLOT_COLOR);
    color_options.settings.clamp_u = color_options.settings.clamp_v = true;
    texture_request request = make_texture_request(out->work, &color_options);
    request.images[request.image_count++] = load_image_file(out->work, yaml_path(out->work, name));
    request.slot = KILN_SLOT_COLOR + 1;
    cooked_texture texture = texture_cook(out->work, &request);
    return write_texture(out, &texture);
}

static void read_appearance(blob *out, const yaml_value *map, kiln_emitter *emitter,
                            const texture_options *options) {
    job *work = out->work;
    const yaml_value *size = yaml_member(map, "size"), *colors = yaml_member(map, "colors"),
                     *texture = yaml_member(map, "texture");
    emitter->shape = yaml_choice_or(work, map, "shape", "dot|puff|ring", emitter->shape);
    emitter->flags =
        (yaml_choice_or(work, map, "blend", "add|alpha",
                        (emitter->flags & KILN_EMITTER_BLENDS) != 0)
             ? KILN_EMITTER_BLENDS
             : 0u) |
        (yaml_bool_or(work, map, "lit", emitter->flags & KILN_EMITTER_LIT) ? KILN_EMITTER_LIT : 0u);
    emitter->glow = yaml_float_or(work, map, "glow", 0, 100, emitter->glow);
    if (size) {
        kiln_vec2 sizes = yaml_pair(work, size);
        if (sizes.x < 0 || sizes.y < 0)
            job_fail(work, DIAG_INVALID_VALUE, size->where, "a size cannot be negative");
        emitter->start_size = sizes.x, emitter->end_size = sizes.y;
    }
    if (colors) read_colors(work, colors, emitter->colors);
    emitter->texture = texture ? cook_particle_texture(out, texture, options) : KILN_NONE;
}

// Returns an upper bound on how far a particle extends from the effect's origin, for culling. Drag
// only shortens the distance, so it is ignored.
static float bounding_radius(const kiln_emitter *emitter) {
    float speed_gain = kiln_length(emitter->acceleration) * emitter->lifetime,
          max_speed = fabsf(emitter->speed) + speed_gain;
    float distance = emitter->radius +
                     (fabsf(emitter->speed) + speed_gain / 2) * emitter->lifetime +
                     2 * emitter->swirl;
    if (emitter->emission == KILN_EMIT_EXPLOSION)
        distance = 3 * emitter->radius, max_speed = 5 * emitter->radius / emitter->lifetime;
    return kiln_length(emitter->origin) + distance +
           kiln_max(emitter->start_size, emitter->end_size) + max_speed * emitter->stretch;
}

static blob cook_effect(job *work, const cook_request *request) {
    const char *path = request->sources.items[0];
    const texture_options *options =
        settings_resolve(work->memory, request->settings, &TEXTURE_OPTIONS);
    static const char KEYS[] =
        "preset|emission|count|position|radius|direction|spread|speed|acceleration|drag|lifetime|"
        "delay|variation|size|spin|stretch|swirl|shape|texture|colors|blend|lit|glow";
    const yaml_value *list =
        yaml_required(work, yaml_read_definition(work, path, "effect", "emitters"), "emitters");
    if (yaml_expect(work, list, VALUE_LIST)->members.count == 0)
        job_fail(work, DIAG_INVALID_VALUE, list->where, "an effect needs an emitter");
    blob out = blob_begin(work, KILN_KIND_EFFECT);
    EACH(const yaml_value, map, list->members) {
        kiln_emitter emitter = PRESETS[yaml_choice_or(work, yaml_check_keys(work, map, KEYS),
                                                      "preset", PRESET_NAMES, 0)];
        emitter.emission =
            yaml_choice_or(work, map, "emission", "stream|burst|explosion", emitter.emission);
        emitter.count = yaml_integer_or(work, map, "count", 1, KILN_MAX_PARTICLES, emitter.count);
        read_motion(work, map, &emitter);
        read_appearance(&out, map, &emitter, options);
        emitter.bounds_radius = bounding_radius(&emitter);
        BLOB_ADD(&out, emitters, &emitter, 1);
    }
    return out;
}

static json_t *describe_emitter(const kiln_asset *asset, size_t index) {
    static const char *const emissions[KILN_EMISSION_COUNT] = {"stream", "burst", "explosion"};
    const kiln_emitter *emitter = &asset->emitters.items[index];
    return json_pack("{ss so sf sf so so}", "emission", emissions[emitter->emission], "count",
                     INTEGER(emitter->count), "lifetime", emitter->lifetime, "reach",
                     emitter->bounds_radius, "flags", FLAGS(emitter->flags, "blends", "lit"),
                     "texture", report_index(emitter->texture));
}

static void report_effect(const kiln_asset *asset, json_t *report) {
    ADD_LIST("emitters", emitters, describe_emitter);
}

const asset_kind EFFECT_KIND = {
    .name = "effect",
    .description = "a particle effect",
    .blob_kinds = {KILN_KIND_EFFECT},
    .suffixes = ".effect.yaml",
    .option_groups = {&TEXTURE_STORAGE_OPTIONS, &TEXTURE_OPTIONS},
    .excluded_options = IMAGE_ONLY_OPTIONS "|size|height",
    .cook = cook_effect,
    .report = report_effect,
};
