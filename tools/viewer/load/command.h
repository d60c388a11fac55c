// Running `kiln`: the one beside this program, or else the one on the PATH. No shell is involved.
#ifndef VIEWER_COMMAND_H
#define VIEWER_COMMAND_H

#include "base/background.h"
#include "base/text.h"

struct command_result {
    bool succeeded;
    string output, diagnostics;
};

// Waits for it to end, and kills it if it is cancelled. Throws if it cannot be started.
command_result run_kiln(vector<string> words, const string &folder,
                        const cancel_flag &is_cancelled);

#endif
