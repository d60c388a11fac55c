// What `kiln inspect` prints for a menu.
#ifndef PIPELINE_MENU_REPORT_H
#define PIPELINE_MENU_REPORT_H

#include "pipeline/report/report.h"

void report_menu(const kiln_asset *asset, json_t *report);

#endif
