// Other people's decoders abort on some malformed files. The user still gets a diagnostic.
#ifndef PIPELINE_SHIELD_H
#define PIPELINE_SHIELD_H

// From now on, a crash prints an error that names `path`, and exits with status 1.
void report_crashes_as(const char *path);

#endif
