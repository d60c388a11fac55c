// Validates sounds, and computes the size of their sample data.
#include "formats/validate.h"

uint64_t kiln_sound_size(const kiln_sound *sound) {
    uint64_t frames = sound->frame_count,
             blocks = (frames + KILN_BLOCK_FRAMES - 1) / KILN_BLOCK_FRAMES;
    return sound->channel_count * (sound->encoding == KILN_SOUND_PCM16
                                       ? frames * sizeof(int16_t)
                                       : blocks * sizeof(kiln_sound_block));
}

// Every value of a block decodes to something, so the samples themselves need no check.
bool kiln_validate_sound(const kiln_asset *asset, kiln_error *error) {
    bool is_sound = asset->header->kind == KILN_KIND_SOUND;
    REQUIRE(asset->sound.count == is_sound && (is_sound || !asset->sample_data.count),
            "its sound sections do not match its kind");
    if (!is_sound) return true;
    const kiln_sound *sound = asset->sound.items;
    REQUIRE(sound->encoding < KILN_SOUND_ENCODING_COUNT &&
                (sound->channel_count == 1 || sound->channel_count == 2) &&
                sound->sample_rate >= KILN_MIN_SAMPLE_RATE &&
                sound->sample_rate <= KILN_MAX_SAMPLE_RATE &&
                FINITE_FLOAT_RANGE(sound, peak, reserved),
            "the sound has a bad encoding, channel count, rate or level");
    REQUIRE(sound->loop_start < sound->loop_end && sound->loop_end <= sound->frame_count,
            "the sound's loop lies outside it");
    REQUIRE(sound->frame_count <= KILN_MAX_SOUND_FRAMES &&
                kiln_sound_size(sound) == asset->sample_data.count,
            "the sound's samples do not match its length");
    return true;
}
