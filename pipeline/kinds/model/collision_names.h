// Collision by naming convention: Unreal's prefixes, such as UCX_, and Godot's suffixes, such as
// -col.
#ifndef PIPELINE_COLLISION_NAMES_H
#define PIPELINE_COLLISION_NAMES_H

#include "pipeline/scene/scene.h"

typedef struct collision_role {
    bool is_drawn, collides, is_convex;
} collision_role;

// Returns the role of each instance. With `should_warn`, a proxy that is named after a mesh which
// the scene lacks is a warning.
collision_role *find_collision_roles(job *work, const scene *model, bool should_warn);

#endif
