// --report: what the window shows, for a script that works it.
#ifndef VIEWER_REPORT_H
#define VIEWER_REPORT_H

#include "viewer.h"

string write_report(const viewer &app, unsigned releases);

#endif
