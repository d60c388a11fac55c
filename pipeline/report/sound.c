#include "pipeline/report/report.h"

void describe_sound(const kiln_asset *asset, json_t *report) { (void)asset, (void)report; }
