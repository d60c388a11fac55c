// A build as JUnit XML, which CI servers show: one test case for each asset.
#ifndef PIPELINE_JUNIT_H
#define PIPELINE_JUNIT_H

#include "pipeline/build/build.h"

void write_junit(job *work, const build_state *build, const char *path);

#endif
