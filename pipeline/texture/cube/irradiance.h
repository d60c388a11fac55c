// The diffuse light that an environment gives.
#ifndef PIPELINE_TEXTURE_CUBE_IRRADIANCE_H
#define PIPELINE_TEXTURE_CUBE_IRRADIANCE_H

#include "pipeline/texture/cube/cube.h"

#include <kiln/format/texture.h>

// Fills in the spherical harmonics, after Ramamoorthi and Hanrahan, "An Efficient Representation
// for Irradiance Environment Maps" (2001), and the ambient cube, which is integrated directly.
kiln_environment cube_irradiance(const cube *sky);

#endif
