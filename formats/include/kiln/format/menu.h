#ifndef KILN_FORMAT_MENU_H
#define KILN_FORMAT_MENU_H

#include <kiln/format/types.h>

typedef struct kiln_menu_style {
    uint32_t reserved[4];
} kiln_menu_style;

typedef struct kiln_menu_page {
    uint32_t reserved[4];
} kiln_menu_page;

typedef struct kiln_menu_item {
    uint32_t reserved[4];
} kiln_menu_item;

typedef struct kiln_menu_choice {
    uint32_t reserved[4];
} kiln_menu_choice;

#endif
