#include "pipeline/cook/kinds.h"

blob cook_menu(job *work, const char *path, const cook_options *options) {
    (void)options;
    job_fail(work, in_file(path), "this kind of source has no cooker");
}
