// Includes the headers of libkiln, the core runtime, except <kiln/sound.h>. The library keeps no
// global state, never prints and never exits. An open asset is read-only, so any number of threads
// may use it at once.
#ifndef KILN_H
#define KILN_H

#include <kiln/animation.h>
#include <kiln/asset.h>
#include <kiln/character.h>
#include <kiln/collision.h>
#include <kiln/custom_data.h>
#include <kiln/ik.h>
#include <kiln/math.h>
#include <kiln/mesh.h>
#include <kiln/path.h>
#include <kiln/pose.h>
#include <kiln/scene.h>
#include <kiln/shared_clips.h>
#include <kiln/sync_group.h>
#include <kiln/terrain.h>
#include <kiln/texels.h>
#include <kiln/world.h>

#endif
