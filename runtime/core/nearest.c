// Ranks names by edit distance, for "did you mean" messages.
#include "runtime/core/nearest.h"

#include <stdio.h>
#include <string.h>

enum { COMPARED_LENGTH = 64 };

static int to_lower(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static unsigned min_unsigned(unsigned a, unsigned b) { return a < b ? a : b; }

// Levenshtein distance without letter case. Letters that the candidate has before or after the
// wanted name cost a quarter, so that "run" finds "Armature|Run".
static unsigned edit_distance(const char *wanted, const char *candidate) {
    enum { EDIT = 4, AFFIX = 1 };
    unsigned length = min_unsigned((unsigned)strlen(wanted), COMPARED_LENGTH);
    unsigned row[COMPARED_LENGTH + 1];
    for (unsigned i = 0; i <= length; i++) row[i] = i * EDIT;
    for (size_t j = 0; candidate[j] && j < (size_t)4 * COMPARED_LENGTH; j++) {
        unsigned diagonal = row[0];
        row[0] += AFFIX;
        for (unsigned i = 1; i <= length; i++) {
            unsigned replace =
                diagonal + (to_lower(wanted[i - 1]) == to_lower(candidate[j]) ? 0 : EDIT);
            diagonal = row[i];
            row[i] = min_unsigned(
                replace, min_unsigned(row[i] + (i == length ? AFFIX : EDIT), row[i - 1] + EDIT));
        }
    }
    return row[length];
}

void kiln_nearest_offer(kiln_nearest *nearest, const char *name) {
    unsigned score = edit_distance(nearest->wanted, name);
    for (int i = 0; i < KILN_NEAREST_COUNT && name; i++) {
        if (nearest->names[i] && nearest->distances[i] <= score) continue;
        const char *displaced = nearest->names[i];
        unsigned displaced_score = nearest->distances[i];
        nearest->names[i] = name;
        nearest->distances[i] = score;
        name = displaced;
        score = displaced_score;
    }
}

const char *kiln_nearest_text(kiln_nearest *nearest) {
    const char *const *names = nearest->names;
    char *text = nearest->text;
    size_t size = sizeof nearest->text;
    if (names[2])
        snprintf(text, size, "the nearest are \"%.90s\", \"%.90s\" and \"%.90s\"", names[0],
                 names[1], names[2]);
    else if (names[1])
        snprintf(text, size, "the nearest are \"%.90s\" and \"%.90s\"", names[0], names[1]);
    else if (names[0])
        snprintf(text, size, "the nearest is \"%.90s\"", names[0]);
    else
        snprintf(text, size, "there are none");
    return text;
}
