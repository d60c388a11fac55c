// Validates particle effects.
#include "formats/validate.h"

bool kiln_validate_effect(const kiln_asset *asset, kiln_error *error) {
    REQUIRE((asset->emitters.count > 0) == (asset->header->kind == KILN_KIND_EFFECT),
            "its emitters do not match its kind");
    for (size_t i = 0; i < asset->emitters.count; i++) {
        const kiln_emitter *e = &asset->emitters.items[i];
        REQUIRE(e->emission < KILN_EMISSION_COUNT && e->shape < KILN_PARTICLE_SHAPE_COUNT &&
                    e->count > 0 && e->count <= KILN_MAX_PARTICLES &&
                    FINITE_FIELDS(e, origin, texture) && FINITE(e->colors) && e->lifetime > 0,
                "emitter %zu has a bad value", i);
        REQUIRE(e->texture == KILN_NONE || (e->texture < asset->textures.count &&
                                            asset->textures.items[e->texture].face_count == 1),
                "emitter %zu refers to no texture", i);
    }
    return true;
}
