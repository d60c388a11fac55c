// Unreal's prefixes and Godot's suffixes, by which the names of nodes say what collides.
#ifndef PIPELINE_COLLISION_NAMES_H
#define PIPELINE_COLLISION_NAMES_H

#include "pipeline/scene/scene.h"

typedef struct collision_role {
    bool is_drawn, collides, is_convex;
} collision_role;

// One for each instance, by the rules in docs/artists.md. With `warns`, a piece that is named for
// a mesh which the scene lacks is a warning.
collision_role *find_collision_roles(job *work, const scene *model, bool warns);

#endif
