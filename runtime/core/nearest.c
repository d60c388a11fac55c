#include "runtime/core/nearest.h"

#include <stdio.h>
#include <string.h>

enum { COMPARED_LENGTH = 64 };

static int folded(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static unsigned least(unsigned a, unsigned b) { return a < b ? a : b; }

// Levenshtein distance without letter case. Letters that the candidate has before or after the
// wanted name cost a quarter, so that "run" finds "Armature|Run".
static unsigned distance(const char *wanted, const char *candidate) {
    enum { EDIT = 4, AFFIX = 1 };
    unsigned length = least((unsigned)strlen(wanted), COMPARED_LENGTH);
    unsigned row[COMPARED_LENGTH + 1];
    for (unsigned i = 0; i <= length; i++) row[i] = i * EDIT;
    for (size_t j = 0; candidate[j] && j < (size_t)4 * COMPARED_LENGTH; j++) {
        unsigned diagonal = row[0];
        row[0] += AFFIX;
        for (unsigned i = 1; i <= length; i++) {
            unsigned replace =
                diagonal + (folded(wanted[i - 1]) == folded(candidate[j]) ? 0 : EDIT);
            diagonal = row[i];
            row[i] =
                least(replace, least(row[i] + (i == length ? AFFIX : EDIT), row[i - 1] + EDIT));
        }
    }
    return row[length];
}

void kiln_nearest_offer(kiln_nearest *nearest, const char *name) {
    unsigned score = distance(nearest->wanted, name);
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
