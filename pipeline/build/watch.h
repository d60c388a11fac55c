// Rebuilds whenever the sources have changed and then stayed unchanged for a moment.
#ifndef PIPELINE_WATCH_H
#define PIPELINE_WATCH_H

#include "pipeline/build/build.h"

// Goes on until a signal ends the process, which is safe at any moment.
_Noreturn void watch_and_build(build_settings settings);

#endif
