// What `kiln inspect` prints for a sound.
#ifndef PIPELINE_SOUND_REPORT_H
#define PIPELINE_SOUND_REPORT_H

#include "pipeline/report/report.h"

void report_sound(const kiln_asset *asset, json_t *report);

#endif
