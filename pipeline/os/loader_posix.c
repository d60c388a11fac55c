// Lists the shared libraries of this process, with their ELF build IDs.
#include "pipeline/os/loader.h"

#include <dlfcn.h>
#include <link.h>
#include <string.h>
#include <sys/auxv.h>

const char OS_OWN_PROGRAM[] = "/proc/self/exe";

typedef struct visitor {
    void (*visit)(void *context, os_library library);
    void *context;
} visitor;

static os_library describe_library(const struct dl_phdr_info *object) {
    for (size_t i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        if (segment->p_type != PT_NOTE || segment->p_align != 4) continue;
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers.
        const uint8_t *at = (const uint8_t *)(object->dlpi_addr + segment->p_vaddr);
        for (const uint8_t *end = at + segment->p_memsz; at + sizeof(ElfW(Nhdr)) <= end;) {
            const ElfW(Nhdr) *note = (const ElfW(Nhdr) *)at;
            const uint8_t *content = at + sizeof *note + (note->n_namesz + 3) / 4 * 4;
            if (note->n_type == NT_GNU_BUILD_ID)
                return (os_library){object->dlpi_name, content, note->n_descsz};
            at = content + (note->n_descsz + 3) / 4 * 4;
        }
    }
    return (os_library){.path = object->dlpi_name};
}

static int visit_object(struct dl_phdr_info *object, size_t size, void *context) {
    (void)size;
    const visitor *caller = context;
    // The program has no name here, and the kernel's own page is no library.
    if (*object->dlpi_name && object->dlpi_addr != getauxval(AT_SYSINFO_EHDR))
        caller->visit(caller->context, describe_library(object));
    return 0;
}

void os_visit_libraries(void (*visit)(void *context, os_library library), void *context) {
    dl_iterate_phdr(visit_object, &(visitor){visit, context});
}

void *os_load_library(const char *name) { return dlopen(name, RTLD_LAZY | RTLD_LOCAL); }

bool os_find_function(void *library, const char *name, void *pointer) {
    void *address = dlsym(library, name);
    memcpy(pointer, &address, sizeof address);
    return address != NULL;
}
