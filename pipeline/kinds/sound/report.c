// Describes a cooked sound for `kiln inspect`.
#include "pipeline/kinds/sound/report.h"

#include "pipeline/base/portable_math.h"

void report_sound(const kiln_asset *asset, json_t *report) {
    const kiln_sound *sound = asset->sound.items;
    json_t *decibels = sound->noise > 0
                           ? report_number(-20 * portable_log(sound->noise) / portable_log(10))
                           : json_null();
    json_object_update_new(report,
                           json_pack("{ss si si si sf s[ii] sf so}", "encoding",
                                     sound->encoding == KILN_SOUND_PCM16 ? "pcm16" : "adpcm",
                                     "channels", sound->channel_count, "sample_rate",
                                     sound->sample_rate, "frames", sound->frame_count, "duration",
                                     (double)sound->frame_count / sound->sample_rate, "loop",
                                     sound->loop_start, sound->loop_end, "peak", sound->peak,
                                     "signal_to_noise", decibels));
}
