// The GL driver keeps its tables in global variables. If it were unloaded before the leak check,
// they would show as leaks in no module, which only a suppression of everything could match.
#include <dlfcn.h>

int dlclose(void *handle) {
    (void)handle;
    return 0;
}
