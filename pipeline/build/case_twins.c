#include "pipeline/build/scan.h"

#include "pipeline/base/hash_table.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"

#include <locale.h>
#include <wctype.h>

// As characters in lower case. Bytes that are not UTF-8 give something, and no harm comes of it.
static void fold_case(arena *memory, const char *name, locale_t unicode, index_list *folded) {
    folded->count = 0;
    for (const uint8_t *at = (const uint8_t *)name; *at;) {
        uint32_t letter = (uint8_t)ascii_lower((char)*at++);
        if (letter >= 0xC0) {
            letter &= letter >= 0xF0 ? 0x07 : letter >= 0xE0 ? 0x0F : 0x1F;
            for (; (*at & 0xC0) == 0x80; at++) letter = letter << 6 | (*at & 0x3Fu);
            if (unicode) letter = towlower_l(letter, unicode);
        }
        PUSH(memory, *folded, letter);
    }
}

typedef struct twin_search {
    const char *root;
    string_list names;
    locale_t unicode;
} twin_search;

static void find_twins(job *work, void *context) {
    const twin_search *search = context;
    arena *scratch = arena_begin(work->memory);
    hash_table seen = {.memory = scratch};
    index_list folded = {0};
    for (uint32_t i = 0; i < search->names.count; i++) {
        const char *name = search->names.items[i];
        fold_case(scratch, name, search->unicode, &folded);
        digest key = digest_of(folded.items, folded.count * sizeof *folded.items);
        uint32_t first = hash_table_add(&seen, &key, sizeof key, i);
        if (first != i)
            job_warn(work, DIAG_UNCLASSIFIED, in_file(path_join(scratch, search->root, name)),
                     "this differs from %s only in letter case, so on Windows or macOS one would "
                     "replace the other; rename one",
                     search->names.items[first]);
    }
    arena_end(scratch);
}

void warn_of_case_twins(job *work, const char *root, string_list names) {
    twin_search search = {root, names, newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0)};
    bool searched = job_run(work, find_twins, &search);
    if (search.unicode) freelocale(search.unicode);
    if (!searched) job_abort(work);
}
