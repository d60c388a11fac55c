// Records input as a replay. It records the actions' values, so playback does not depend on
// bindings.
#include "runtime/platform/input.h"

#include <errno.h>
#include <string.h>

static bool fail_to_write(kiln_error *error) {
    return kiln_fail(error, KILN_ERROR_IO, "cannot write the file: %s", strerror(errno));
}

bool kiln_begin_recording(kiln_input *input, const char *path, kiln_error *error) {
    if (!kiln_end_recording(input, error)) return false;
    input->recording = (input_recording){.file = fopen(path, "w")};
    if (!input->recording.file) return fail_to_write(error);
    fprintf(input->recording.file, "kiln-replay %d\nbindings off\n", REPLAY_FORMAT);
    return true;
}

bool kiln_end_recording(kiln_input *input, kiln_error *error) {
    FILE *file = input->recording.file;
    if (!file) return true;
    input->recording.file = NULL;
    fprintf(file, "%u end\n", input->recording.step);
    bool written = !ferror(file);
    return (fclose(file) == 0 && written) || fail_to_write(error);
}

static void write_pair(const kiln_input *input, const char *command, uint32_t channel) {
    const input_recording *recording = &input->recording;
    const int32_t *pair = input->now.values + channel;
    char x[NUMBER_TEXT_SIZE], y[NUMBER_TEXT_SIZE];
    if (memcmp(pair, recording->written.values + channel, 2 * sizeof *pair) != 0)
        fprintf(recording->file, "%u %s %s %s\n", recording->step, command,
                kiln_format_fixed(pair[0], x), kiln_format_fixed(pair[1], y));
}

static void write_value(const input_recording *recording, const char *name, int32_t value) {
    char number[NUMBER_TEXT_SIZE];
    if (value == 0 || value == FIXED_ONE)
        fprintf(recording->file, "%u %s %s\n", recording->step, value ? "hold" : "release", name);
    else
        fprintf(recording->file, "%u set %s %s\n", recording->step, name,
                kiln_format_fixed(value, number));
}

void kiln_record_step(kiln_input *input) {
    input_recording *recording = &input->recording;
    const int32_t *now = input->now.values, *written = recording->written.values;
    write_pair(input, "frame", CHANNEL_FRAME);
    write_pair(input, "pointer", CHANNEL_POINTER);
    for (uint32_t i = 0; i < KILN_CONTROL_END; i++)
        if (now[i] != written[i]) write_value(recording, kiln_control_name(i).text, now[i]);
    for (uint32_t i = CHANNEL_ACTIONS; i < CHANNEL_COUNT; i++)
        if (now[i] != written[i])
            write_value(recording, input->map.actions[i - CHANNEL_ACTIONS].name, now[i]);
    recording->written = input->now;
    recording->step++;
    fflush(recording->file); // so that the recording survives a crash
}
