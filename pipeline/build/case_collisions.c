// Finds file names that would collide on a case-insensitive file system.
#include "pipeline/build/scan.h"

#include "formats/utf8.h"
#include "pipeline/base/hash_table.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/os/unicode.h"

// Decodes all the names into one array of lower-case code points, with a 0 after each name.
static index_list fold_case(arena *memory, string_list names) {
    index_list folded = {0};
    bool is_ascii = true;
    EACH(const char *, name, names) {
        for (const char *at = *name; *at;) {
            uint8_t lead = (uint8_t)ascii_lower(*at);
            uint32_t decoded = take_utf8(&at);
            is_ascii &= lead < 0x80;
            // Invalid bytes stay distinct from each other, as surrogates that no valid name holds.
            if (decoded == REPLACEMENT_CHARACTER) decoded = 0xDC00u + lead;
            PUSH(memory, folded, lead < 0x80 ? lead : decoded);
        }
        PUSH(memory, folded, 0);
    }
    if (!is_ascii) os_to_lower_case(folded.items, folded.count);
    return folded;
}

void warn_of_case_collisions(job *work, const char *root, string_list names) {
    enum { BATCH_SIZE = 1024 }; // bounds the memory for a large tree
    arena *scratch = arena_begin(work->memory);
    hash_table seen = {.memory = scratch};
    for (uint32_t start = 0; start < names.count; start += BATCH_SIZE) {
        uint32_t count = names.count - start < BATCH_SIZE ? names.count - start : BATCH_SIZE;
        index_list folded = fold_case(scratch, (string_list){names.items + start, count, count});
        for (uint32_t i = start, begin = 0, end = 0; end < folded.count; end++) {
            if (folded.items[end]) continue;
            digest key = digest_of(folded.items + begin, (end - begin) * sizeof *folded.items);
            uint32_t first = hash_table_add(&seen, &key, sizeof key, i);
            if (first != i)
                job_warn(work, DIAG_CASE_COLLISION,
                         in_file(path_join(scratch, root, names.items[i])),
                         "this differs from %s only in letter case, so on Windows or macOS one "
                         "would replace the other; rename one",
                         names.items[first]);
            begin = end + 1;
            i++;
        }
        arena_free(scratch, folded.items);
    }
    arena_end(scratch);
}
