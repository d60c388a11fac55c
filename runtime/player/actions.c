// The player's input actions and their default bindings. Replays refer to them by these names.
#include "player.h"

#include <stdio.h>
#include <string.h>

static const kiln_action ACTIONS[ACTION_COUNT] = {
    [FORWARD] = {"forward", "key:w pad:left_stick_up"},
    [BACK] = {"back", "key:s pad:left_stick_down"},
    [LEFT] = {"left", "key:a pad:left_stick_left"},
    [RIGHT] = {"right", "key:d pad:left_stick_right"},
    [MOVE_UP] = {"rise", "key:e pad:right_trigger"},
    [MOVE_DOWN] = {"sink", "key:q pad:left_trigger"},
    [SPRINT] = {"hurry", "key:left_shift pad:left_stick"},
    [JUMP] = {"jump", "key:space pad:a"},
    [DRAG] = {"drag", "mouse:left mouse:right"},
    [LOOK_LEFT] = {"look_left", "pad:right_stick_left"},
    [LOOK_RIGHT] = {"look_right", "pad:right_stick_right"},
    [LOOK_UP] = {"look_up", "pad:right_stick_up"},
    [LOOK_DOWN] = {"look_down", "pad:right_stick_down"},
    [DRAG_LEFT] = {"drag_left", "mouse:move_left"},
    [DRAG_RIGHT] = {"drag_right", "mouse:move_right"},
    [DRAG_UP] = {"drag_up", "mouse:move_up"},
    [DRAG_DOWN] = {"drag_down", "mouse:move_down"},
    [PREVIOUS] = {"previous", "key:left pad:left"},
    [NEXT] = {"next", "key:right pad:right"},
    [FASTER] = {"faster", "key:up pad:up"},
    [SLOWER] = {"slower", "key:down pad:down"},
    [STEP_BACK] = {"step_back", "key:comma"},
    [STEP_FORWARD] = {"step_on", "key:period"},
    [REVERSE] = {"reverse", "key:r"},
    [REPEAT] = {"repeat", "key:m"},
    [SKELETON] = {"skeleton", "key:k"},
    [COLLISION] = {"collision", "key:c"},
    [OCTREE] = {"octree", "key:o"},
    [OCTREE_UP] = {"shallower", "key:left_bracket"},
    [OCTREE_DOWN] = {"deeper", "key:right_bracket"},
    [NEXT_LOD] = {"detail", "key:l"},
    [FRAME] = {"frame", "key:f"},
    [WALK] = {"walk", "key:g pad:y"},
    [VIEW] = {"view", "key:v pad:x"},
    [QUALITY] = {"quality", "key:f2"},
    [WIREFRAME] = {"wireframe", "key:x"},
    [HELP] = {"help", "key:f1 pad:back"},
};

static const kiln_axis AXES[AXIS_COUNT] = {
    [AXIS_FORWARD] = {"ahead", BACK, FORWARD},
    [AXIS_STRAFE] = {"across", LEFT, RIGHT},
    [AXIS_UP] = {"upward", MOVE_DOWN, MOVE_UP},
    [AXIS_YAW] = {"turn", LOOK_LEFT, LOOK_RIGHT},
    [AXIS_PITCH] = {"tilt", LOOK_DOWN, LOOK_UP},
    [AXIS_DRAG_X] = {"drag_x", DRAG_LEFT, DRAG_RIGHT},
    [AXIS_DRAG_Y] = {"drag_y", DRAG_DOWN, DRAG_UP},
};

kiln_input_map build_input_map(action_list *list, const kiln_asset *asset) {
    uint32_t count = ACTION_COUNT;
    memcpy(list->actions, ACTIONS, sizeof ACTIONS);
    for (size_t i = 0; i < asset->menu_items.count && count < KILN_MAX_ACTIONS; i++) {
        const char *name = kiln_string(asset, asset->menu_items.items[i].name);
        bool is_new = asset->menu_items.items[i].type == KILN_ITEM_BINDING;
        for (uint32_t known = 0; known < count; known++)
            is_new &= strcmp(list->actions[known].name, name) != 0;
        if (!is_new) continue;
        snprintf(list->names[count], sizeof list->names[count], "%s", name);
        list->actions[count] = (kiln_action){list->names[count], NULL};
        count++;
    }
    return (kiln_input_map){.actions = list->actions,
                            .axes = AXES,
                            .action_count = count,
                            .axis_count = asset->menu_items.count ? 0 : AXIS_COUNT};
}
