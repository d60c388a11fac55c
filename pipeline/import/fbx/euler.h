// FBX's Euler angles, in degrees, in its six orders: XYZ, XZY, YZX, YXZ, ZXY, ZYX. The first axis
// named is the first applied.
#ifndef PIPELINE_FBX_EULER_H
#define PIPELINE_FBX_EULER_H

#include "pipeline/base/geometry.h"

enum { FBX_ORDER_XYZ = 0, FBX_ORDER_COUNT = 6 };

quat fbx_euler_to_quat(vec3 degrees, uint32_t order);
vec3 fbx_quat_to_euler(quat rotation, uint32_t order);

#endif
