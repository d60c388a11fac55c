#include "pipeline/import/ignored.h"

#include "pipeline/base/string.h"

enum { MAX_REPORTED = 50 }; // any further features share one warning

static bool is_full(const ignored_features *ignored) {
    return ignored->features.count > MAX_REPORTED;
}

void ignored_add(ignored_features *ignored, source_location where, const char *name) {
    arena *memory = ignored->indices.memory;
    uint32_t index = hash_table_find_name(&ignored->indices, name);
    if (index == KILN_NONE && is_full(ignored)) index = MAX_REPORTED;
    if (index == KILN_NONE) {
        index = hash_table_add_name(&ignored->indices, name, ignored->features.count);
        PUSH(memory, ignored->features, (ignored_feature){utf8_repair(memory, name), where, 0});
    }
    ignored->features.items[index].count++;
}

void ignored_add_in_text(ignored_features *ignored, const source_text *text, const char *at,
                         const char *name) {
    bool is_new = !is_full(ignored) && hash_table_find_name(&ignored->indices, name) == KILN_NONE;
    ignored_add(ignored,
                is_new ? text_location_from(text, at, &ignored->mark) : in_file(text->path), name);
}

void ignored_report(job *work, const ignored_features *ignored) {
    for (uint32_t i = 0; i < ignored->features.count; i++) {
        const ignored_feature *feature = &ignored->features.items[i];
        if (feature->count == 1)
            job_warn(work, DIAG_IGNORED_FEATURE, feature->where, "%s is left out", feature->name);
        else
            job_warn(work, DIAG_IGNORED_FEATURE, feature->where,
                     i < MAX_REPORTED ? "%s is left out, here and in %u more places"
                                      : "%s is left out, as are %u more features",
                     feature->name, feature->count - 1);
    }
}
