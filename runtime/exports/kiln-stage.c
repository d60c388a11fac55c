// The functions of libkiln-stage under the names that they had in release 0.1.
#include "runtime/exports/forward.h"

#include <kiln/stage.h>

FORWARD(kiln_stage_fader, kiln_stage_crossfader, kiln_crossfader *,
        (kiln_stage * stage, uint32_t node), stage, node)
FORWARD_VOID(kiln_stage_hide, kiln_stage_set_hidden,
             (kiln_stage * stage, uint32_t node, bool hidden), stage, node, hidden)
FORWARD_VOID(kiln_stage_move, kiln_stage_set_transform,
             (kiln_stage * stage, uint32_t node, kiln_transform relative_to_parent), stage, node,
             relative_to_parent)
FORWARD(kiln_stage_place, kiln_stage_world_transform, kiln_affine,
        (const kiln_stage *stage, uint32_t node), stage, node)
FORWARD_VOID(kiln_stage_switch, kiln_stage_set_enabled,
             (kiln_stage * stage, uint32_t node, bool on), stage, node, on)
