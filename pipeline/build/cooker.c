#include "pipeline/build/cooker.h"

#include "pipeline/base/file.h"

#include <kiln/format/types.h>

#include <link.h>
#include <string.h>
#include <sys/auxv.h>

enum { MOST_UNMARKED = 256 };

// Filled in under the loader's lock, where a job must not fail.
typedef struct census {
    digest marked;
    const char *unmarked[MOST_UNMARKED]; // files that have to be read
    size_t unmarked_count;
} census;

// The linker's hash of a library, which saves reading tens of megabytes.
static bytes find_build_id(const struct dl_phdr_info *object) {
    for (size_t i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        if (segment->p_type != PT_NOTE || segment->p_align != 4) continue;
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers.
        const uint8_t *at = (const uint8_t *)(object->dlpi_addr + segment->p_vaddr);
        for (const uint8_t *end = at + segment->p_memsz; at + sizeof(ElfW(Nhdr)) <= end;) {
            const ElfW(Nhdr) *note = (const ElfW(Nhdr) *)at;
            const uint8_t *content = at + sizeof *note + (note->n_namesz + 3) / 4 * 4;
            if (note->n_type == NT_GNU_BUILD_ID) return (bytes){content, note->n_descsz};
            at = content + (note->n_descsz + 3) / 4 * 4;
        }
    }
    return (bytes){0};
}

static int count_library(struct dl_phdr_info *object, size_t size, void *context) {
    (void)size;
    census *found = context;
    // The kernel's own page differs between machines that cook alike.
    if (!*object->dlpi_name || object->dlpi_addr == getauxval(AT_SYSINFO_EHDR)) return 0;
    bytes id = find_build_id(object);
    if (id.size)
        found->marked = digest_add(found->marked, id.data, id.size);
    else if (found->unmarked_count < MOST_UNMARKED)
        found->unmarked[found->unmarked_count++] = object->dlpi_name;
    return 0;
}

digest cooker_digest(job *work) {
    census found = {digest_add_string((digest){0}, KILN_VERSION), {"/proc/self/exe"}, 1};
    dl_iterate_phdr(count_library, &found);
    digest whole = found.marked;
    for (size_t i = 0; i < found.unmarked_count; i++) {
        bytes content;
        int problem = file_load(work->memory, found.unmarked[i], &content);
        if (problem)
            job_fail(work, in_file(found.unmarked[i]), "cannot read this part of the cooker: %s",
                     strerror(problem));
        whole = digest_add(whole, content.data, content.size);
        arena_release(work->memory, (void *)content.data);
    }
    return whole;
}
