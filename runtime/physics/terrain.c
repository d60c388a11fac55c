// Pushes out bodies that are under a terrain, which counts as solid below its surface.
#include "runtime/physics/simulation.h"

#include <kiln/terrain.h>

static kiln_bounds bounds_on_terrain(const body_slot *r, dGeomID geometry) {
    dReal box[6];
    dGeomGetAABB(geometry, box);
    kiln_bounds bounds = kiln_bounds_empty();
    for (int i = 0; i < 8; i++) {
        dVector3 corner;
        dBodyGetPosRelPoint(r->body, box[i & 1], box[2 + (i >> 1 & 1)], box[4 + (i >> 2)], corner);
        bounds = kiln_bounds_include(bounds, kiln_scale(from_ode(corner), 1 / r->options.scale));
    }
    return bounds;
}

bool kiln_find_underground_contact(const body_slot *r, dGeomID geometry, dContactGeom *contact) {
    kiln_bounds bounds = bounds_on_terrain(r, geometry);
    const kiln_asset *asset = r->options.asset;
    kiln_bounds terrain_bounds = asset->terrain.items->bounds;
    kiln_vec3 middle = kiln_bounds_centre(bounds);
    float height = kiln_terrain_height(asset, middle.x, middle.z), scale = r->options.scale;
    if (!(middle.y < height && middle.x >= terrain_bounds.min.x &&
          middle.x <= terrain_bounds.max.x && middle.z >= terrain_bounds.min.z &&
          middle.z <= terrain_bounds.max.z))
        return false;
    kiln_vec3 normal = kiln_terrain_normal(asset, middle.x, middle.z),
              at = kiln_scale(middle, scale);
    *contact = (dContactGeom){.depth = (height - bounds.min.y) * normal.y * scale};
    dBodyGetRelPointPos(r->body, at.x, at.y, at.z, contact->pos);
    dBodyVectorToWorld(r->body, normal.x, normal.y, normal.z, contact->normal);
    return true;
}
