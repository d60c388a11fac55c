// A terrain has too many triangles to hand to ODE, and ODE's own height field misses their edges.
// So it stands in the broad phase as a box, and meets each body as a small mesh made on the spot.
#include "runtime/physics/simulation.h"

#include <kiln/terrain.h>

enum { MOST_SQUARES = 32 }; // a side; under a larger body, the mesh skips samples

static const float BEDROCK = 4; // metres below its lowest point that the terrain is still solid

typedef struct ground {
    kiln_vec3 points[(MOST_SQUARES + 1) * (MOST_SQUARES + 1)];
    uint32_t indices[6 * MOST_SQUARES * MOST_SQUARES];
    uint32_t point_count, index_count;
} ground;

typedef struct span {
    uint32_t first, last, step, squares;
} span;

dGeomID kiln_make_terrain_box(dSpaceID space, const rigid *r) {
    kiln_bounds bounds = r->options.asset->terrain.items->bounds;
    kiln_vec3 size = kiln_scale(kiln_subtract(bounds.max, bounds.min), r->options.scale);
    kiln_vec3 centre = kiln_scale(kiln_bounds_centre(bounds), r->options.scale);
    dGeomID box = dCreateBox(space, size.x, size.y + BEDROCK, size.z);
    dGeomSetBody(box, r->body);
    dGeomSetOffsetPosition(box, centre.x, centre.y - BEDROCK / 2, centre.z);
    return box;
}

static kiln_bounds bounds_on_terrain(const rigid *r, dGeomID geometry) {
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

// With a square to spare on each side, so that the body never touches the mesh's own rim.
static span span_under(float low, float high, float scale, uint32_t samples) {
    span s = {.first = (uint32_t)fmin(fmax(low / scale - 1, 0), samples - 2)};
    s.last = (uint32_t)fmin(fmax(high / scale + 2, s.first + 1), samples - 1);
    s.step = (s.last - s.first - 1) / MOST_SQUARES + 1;
    s.squares = (s.last - s.first - 1) / s.step + 1;
    return s;
}

// False if all of it is below the bounds.
static bool make_ground(const rigid *r, kiln_bounds bounds, ground *g) {
    const kiln_asset *asset = r->options.asset;
    const kiln_terrain *terrain = asset->terrain.items;
    kiln_vec3 low = kiln_subtract(bounds.min, terrain->origin),
              high = kiln_subtract(bounds.max, terrain->origin);
    span across = span_under(low.x, high.x, terrain->scale.x, terrain->width);
    span down = span_under(low.z, high.z, terrain->scale.z, terrain->depth);
    uint32_t next_row = across.squares + 1;
    const uint32_t corners[6] = {0, next_row, next_row + 1, 0, next_row + 1, 1};
    bool reaches = false;
    g->point_count = g->index_count = 0;
    for (uint32_t row = 0; row <= down.squares; row++) {
        for (uint32_t column = 0; column <= across.squares; column++) {
            for (int i = 0; i < 6 && row < down.squares && column < across.squares; i++)
                g->indices[g->index_count++] = g->point_count + corners[i];
            kiln_vec3 point = kiln_terrain_point(
                terrain, kiln_terrain_sample(asset, across.first + column * across.step,
                                             down.first + row * down.step));
            reaches |= point.y >= bounds.min.y;
            g->points[g->point_count++] = kiln_scale(point, r->options.scale);
        }
    }
    return reaches;
}

// A surface would not stop what has passed through it in one step, so this pushes out a body whose
// middle is underground. The normal points from the terrain to the body.
static bool find_burial(const rigid *r, kiln_bounds bounds, dContactGeom *contact) {
    const kiln_asset *asset = r->options.asset;
    kiln_bounds rim = asset->terrain.items->bounds;
    kiln_vec3 middle = kiln_bounds_centre(bounds);
    float height = kiln_terrain_height(asset, middle.x, middle.z), scale = r->options.scale;
    if (!(middle.y < height && middle.x >= rim.min.x && middle.x <= rim.max.x &&
          middle.z >= rim.min.z && middle.z <= rim.max.z))
        return false;
    kiln_vec3 normal = kiln_terrain_normal(asset, middle.x, middle.z),
              at = kiln_scale(middle, scale);
    *contact = (dContactGeom){.depth = (height - bounds.min.y) * normal.y * scale};
    dBodyGetRelPointPos(r->body, at.x, at.y, at.z, contact->pos);
    dBodyVectorToWorld(r->body, normal.x, normal.y, normal.z, contact->normal);
    return true;
}

static int meet_ground(const rigid *r, const ground *g, dGeomID other, int capacity,
                       dContactGeom *contacts) {
    dTriMeshDataID data = dGeomTriMeshDataCreate();
    dGeomTriMeshDataBuildSingle(data, g->points, sizeof *g->points, (int)g->point_count, g->indices,
                                (int)g->index_count, 3 * sizeof *g->indices);
    if (dGeomGetClass(other) == dConvexClass)
        dGeomTriMeshDataPreprocess2(data, 1u << dTRIDATAPREPROCESS_BUILD_FACE_ANGLES, NULL);
    dGeomID mesh = dCreateTriMesh(NULL, data, NULL, NULL, NULL);
    dGeomSetBody(mesh, r->body);
    int count = dCollide(other, mesh, capacity, contacts, sizeof *contacts);
    dGeomDestroy(mesh);
    dGeomTriMeshDataDestroy(data);
    return count;
}

int kiln_collide_with_terrain(const piece *pieces[2], int capacity, dContactGeom *contacts) {
    bool is_first = kiln_is_terrain(pieces[0]->owner);
    const rigid *r = pieces[!is_first]->owner;
    const piece *other = pieces[is_first];
    if (kiln_is_terrain(other->owner)) return 0;
    kiln_bounds bounds = bounds_on_terrain(r, other->geometry);
    ground g;
    int count = find_burial(r, bounds, contacts) ? 1
                : make_ground(r, bounds, &g)
                    ? meet_ground(r, &g, other->geometry, capacity, contacts)
                    : 0;
    for (int i = 0; is_first && i < count; i++) dNegateVector3(contacts[i].normal);
    return count;
}
