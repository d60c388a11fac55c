// Runs the `kiln` command as a child process, without a shell.
#ifndef VIEWER_COMMAND_H
#define VIEWER_COMMAND_H

#include "base/background_task.h"
#include "base/text.h"

struct command_result {
    bool succeeded;
    string output, diagnostics; // What it wrote to stdout and to stderr.
    string kill_signal;         // The description of the signal that ended it, if one did.
};

// Runs `kiln` with these arguments in `folder`, and waits for it. Cancelling kills the process.
// Throws if it cannot be started.
command_result run_kiln(vector<string> args, const string &folder, const cancel_flag &is_cancelled);

#endif
