// What the leak check needs in a program that opens a window.
#include <dlfcn.h>

// NOLINTBEGIN(bugprone-reserved-identifier): the sanitizer calls these by name.
const char *__lsan_default_suppressions(void);
const char *__lsan_default_options(void);
// NOLINTEND(bugprone-reserved-identifier)

// The GL driver keeps its tables in global variables. If it were unloaded before the check, they
// would show as leaks in no module, which only a suppression of everything could match.
int dlclose(void *handle) {
    (void)handle;
    return 0;
}

// SDL connects to D-Bus, and on purpose never shuts that library down.
const char *__lsan_default_suppressions(void) { return "leak:libdbus-1.so\n"; }

// Programs are tested on what they print.
const char *__lsan_default_options(void) { return "print_suppressions=0"; }
