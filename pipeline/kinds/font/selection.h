// Which of a font's characters are cooked.
#ifndef PIPELINE_FONT_SELECTION_H
#define PIPELINE_FONT_SELECTION_H

#include "pipeline/kinds/font/face.h"

// `requested` holds the values of the option `characters`, if any.
font_character_list select_characters(const font_face *face, string_list requested);

#endif
