// Validates particle effects.
#include "formats/validate.h"

bool kiln_validate_effect(const kiln_asset *asset, kiln_error *error) {
    REQUIRE((asset->emitters.count > 0) == (asset->header->kind == KILN_KIND_EFFECT),
            "its emitters do not match its kind");
    for (size_t i = 0; i < asset->emitters.count; i++) {
        const kiln_emitter *emitter = &asset->emitters.items[i];
        REQUIRE(emitter->emission < KILN_EMISSION_COUNT &&
                    emitter->shape < KILN_PARTICLE_SHAPE_COUNT && emitter->count > 0 &&
                    emitter->count <= KILN_MAX_PARTICLES &&
                    FINITE_FLOAT_RANGE(emitter, origin, texture) && FINITE(emitter->colors) &&
                    emitter->lifetime > 0,
                "emitter %zu has a bad value", i);
        REQUIRE(emitter->texture == KILN_NONE ||
                    (emitter->texture < asset->textures.count &&
                     asset->textures.items[emitter->texture].face_count == 1),
                "emitter %zu refers to no texture", i);
    }
    return true;
}
