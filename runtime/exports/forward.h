// Macros that export a renamed function under its old name too, so that programs and objects that
// were built against an earlier release still link. <kiln/compat.h> covers their source code.
#ifndef KILN_EXPORTS_FORWARD_H
#define KILN_EXPORTS_FORWARD_H

#include <assert.h>

// Begins the definition of `old_name`, and checks that `name` has the same signature.
#define BEGIN_ALIAS(old_name, name, result, parameters)                                            \
    static_assert(_Generic(&name, result(*) parameters : 1, default : 0), #name " has changed");   \
    result old_name parameters;                                                                    \
    result old_name parameters

// These define `old_name` as a function that calls `name` with the remaining arguments.
#define FORWARD(old_name, name, result, parameters, ...)                                           \
    BEGIN_ALIAS(old_name, name, result, parameters) { return name(__VA_ARGS__); }
#define FORWARD_VOID(old_name, name, parameters, ...)                                              \
    BEGIN_ALIAS(old_name, name, void, parameters) { name(__VA_ARGS__); }

#endif
