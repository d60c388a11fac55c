#include "player.h"

static const kiln_action ACTIONS[ACTION_COUNT] = {
    [FORWARD] = {"forward", "key:w pad:left_stick_up"},
    [BACK] = {"back", "key:s pad:left_stick_down"},
    [LEFT] = {"left", "key:a pad:left_stick_left"},
    [RIGHT] = {"right", "key:d pad:left_stick_right"},
    [RISE] = {"rise", "key:e pad:right_trigger"},
    [SINK] = {"sink", "key:q pad:left_trigger"},
    [HURRY] = {"hurry", "key:left_shift pad:left_stick"},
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
    [STEP_ON] = {"step_on", "key:period"},
    [REVERSE] = {"reverse", "key:r"},
    [REPEAT] = {"repeat", "key:m"},
    [SKELETON] = {"skeleton", "key:k"},
    [COLLISION] = {"collision", "key:c"},
    [OCTREE] = {"octree", "key:o"},
    [SHALLOWER] = {"shallower", "key:left_bracket"},
    [DEEPER] = {"deeper", "key:right_bracket"},
    [DETAIL] = {"detail", "key:l"},
    [FRAME] = {"frame", "key:f"},
    [WALK] = {"walk", "key:g pad:y"},
    [VIEW] = {"view", "key:v pad:x"},
    [QUALITY] = {"quality", "key:f2"},
    [WIREFRAME] = {"wireframe", "key:x"},
    [HELP] = {"help", "key:f1 pad:back"},
};

static const kiln_axis AXES[AXIS_COUNT] = {
    [AXIS_AHEAD] = {"ahead", BACK, FORWARD},
    [AXIS_ACROSS] = {"across", LEFT, RIGHT},
    [AXIS_UP] = {"upward", SINK, RISE},
    [AXIS_TURN] = {"turn", LOOK_LEFT, LOOK_RIGHT},
    [AXIS_TILT] = {"tilt", LOOK_DOWN, LOOK_UP},
    [AXIS_DRAG_X] = {"drag_x", DRAG_LEFT, DRAG_RIGHT},
    [AXIS_DRAG_Y] = {"drag_y", DRAG_DOWN, DRAG_UP},
};

const kiln_input_map INPUT_MAP = {
    .actions = ACTIONS, .axes = AXES, .action_count = ACTION_COUNT, .axis_count = AXIS_COUNT};
