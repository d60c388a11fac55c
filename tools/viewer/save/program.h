// Copy as C.
#ifndef VIEWER_PROGRAM_H
#define VIEWER_PROGRAM_H

#include "picture/shot.h"

// More lines than this would make a program too long to paste, and are left out.
constexpr size_t MAX_COPIED_LINES = 20000;

// A whole C17 program that draws the shot. Names appear in it only as string literals.
string write_program(const document &shown, const setup &chosen, const shot &wanted);

#endif
