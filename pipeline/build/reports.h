// What a build did, for other programs: JSON, JUnit XML and a Chrome trace.
#ifndef PIPELINE_REPORTS_H
#define PIPELINE_REPORTS_H

#include "pipeline/build/build.h"

// Writes the reports that the settings ask for.
void write_reports(job *work, const build_state *build);

// Copies what a shard's JSON report says of the stale tasks: where and when each was done, and
// which failed. `start` is when the shard was submitted. False if there is no such report.
bool merge_report(job *work, build_state *build, const char *path, uint32_t shard, double start);

#endif
