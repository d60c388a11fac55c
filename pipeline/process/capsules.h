// Hit capsules for the joints of a skinned model.
#ifndef PIPELINE_CAPSULES_H
#define PIPELINE_CAPSULES_H

#include "pipeline/base/job.h"

#include <kiln/format/asset.h>

typedef LIST(kiln_hit_capsule) capsule_list;

// Fits one capsule for each joint. A vertex is assigned to the joint with its largest weight, and
// lies inside that joint's capsule in the bind pose.
capsule_list fit_hit_capsules(job *work, const kiln_asset *asset);

#endif
