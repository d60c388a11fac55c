// The --report file, which lets a script find the window's controls and read its text.
#ifndef VIEWER_REPORT_H
#define VIEWER_REPORT_H

#include "app/viewer.h"

// Returns the report for the last frame as JSON. `releases` is the number of key and button
// releases that have been handled.
string format_report(const viewer &app, unsigned releases);

#endif
