// Contact manifolds for convex shapes. ODE gives a hull only one approximate contact with a box or
// another hull, on which it would rock for ever. This finds the reference face, and the corners of
// the area where the shapes overlap.
#include "runtime/physics/simulation.h"

enum { DIRECTIONS = 8 };

typedef struct manifold {
    dVector3 normal, sides[2];
    dReal surface, depth;   // of the reference geom along the normal, and of the whole overlap
    dContactGeom *contacts; // the furthest in each direction round the normal
    dReal extents[DIRECTIONS];
} manifold;

static dReal support_distance(const collision_geom *p, const dVector3 direction) {
    dVector3 local;
    dGeomVectorFromWorld(p->geometry, direction[0], direction[1], direction[2], local);
    dReal max = -dInfinity;
    for (size_t i = 0; i < p->point_count; i++)
        max = fmax(max, dCalcVectorDot3(p->points + 3 * i, local));
    return max + dCalcVectorDot3(dGeomGetPosition(p->geometry), direction);
}

// Finds the face of minimum penetration, and returns which of the two shapes it belongs to.
static int find_reference_face(const collision_geom *geoms[2], manifold *best) {
    int reference = 0;
    best->depth = dInfinity;
    for (int side = 0; side < 2; side++)
        for (size_t i = 0; i < geoms[side]->plane_count; i++) {
            const dReal *plane = geoms[side]->planes + 4 * i;
            dVector3 normal, back;
            dGeomVectorToWorld(geoms[side]->geometry, plane[0], plane[1], plane[2], normal);
            dCopyNegatedVector3(back, normal);
            dReal surface =
                plane[3] + dCalcVectorDot3(dGeomGetPosition(geoms[side]->geometry), normal);
            dReal depth = surface + support_distance(geoms[!side], back);
            if (depth >= best->depth) continue;
            reference = side;
            best->depth = depth;
            best->surface = surface;
            dCopyVector3(best->normal, normal);
        }
    return reference;
}

static void add_point(manifold *p, const dVector3 point) {
    static const dReal directions[DIRECTIONS][2] = {{1, 0.1},    {0.6, 0.8}, {-0.1, 1},
                                                    {-0.8, 0.6}, {-1, -0.1}, {-0.6, -0.8},
                                                    {0.1, -1},   {0.8, -0.6}};
    dReal depth = p->surface - dCalcVectorDot3(point, p->normal);
    for (int i = 0; i < DIRECTIONS; i++) {
        // Of two points one above the other, the deeper wins.
        dReal extent = directions[i][0] * dCalcVectorDot3(point, p->sides[0]) +
                       directions[i][1] * dCalcVectorDot3(point, p->sides[1]) + depth;
        if (extent <= p->extents[i]) continue;
        p->extents[i] = extent;
        p->contacts[i].depth = fmax(depth, 0);
        dCopyVector3(p->contacts[i].pos, point);
    }
}

// Clips a segment to a convex shape, and adds the ends of the result to the manifold.
static void clip_edge(manifold *p, const collision_geom *convex, dVector3 ends[2]) {
    dVector3 local[2];
    for (int i = 0; i < 2; i++)
        dGeomGetPosRelPoint(convex->geometry, ends[i][0], ends[i][1], ends[i][2], local[i]);
    dReal span[2] = {0, 1};
    for (size_t i = 0; i < convex->plane_count && span[0] <= span[1]; i++) {
        const dReal *plane = convex->planes + 4 * i, slack = 1e-4;
        dReal from = dCalcVectorDot3(plane, local[0]) - plane[3] - slack,
              to = dCalcVectorDot3(plane, local[1]) - plane[3] - slack;
        if (from > 0 && to > 0) return;
        if (from > 0) span[0] = fmax(span[0], from / (from - to));
        if (to > 0) span[1] = fmin(span[1], from / (from - to));
    }
    for (int i = 0; i < 2 && span[0] <= span[1]; i++) {
        dVector3 point;
        dAddScaledVectors3(point, ends[0], ends[1], 1 - span[i], span[i]);
        add_point(p, point);
    }
}

static void clip_edges(manifold *p, const collision_geom *edge_source,
                       const collision_geom *convex) {
    for (size_t i = 0; i < (size_t)3 * edge_source->plane_count; i++) {
        const unsigned *face = edge_source->polygons + 4 * (i / 3) + 1,
                       corners[2] = {face[i % 3], face[(i + 1) % 3]};
        if (corners[0] > corners[1]) continue; // the face across it has it too
        dVector3 ends[2];
        for (int end = 0; end < 2; end++) {
            const dReal *point = edge_source->points + (size_t)3 * corners[end];
            dGeomGetRelPointPos(edge_source->geometry, point[0], point[1], point[2], ends[end]);
        }
        clip_edge(p, convex, ends);
    }
}

int kiln_build_manifold(const collision_geom *geoms[2], dContactGeom *contacts) {
    const dContactGeom single = contacts[0];
    manifold p = {.contacts = contacts};
    int reference = find_reference_face(geoms, &p);
    // Where no face comes close to ODE's depth, two edges have crossed, and one contact is right.
    if (p.depth > 2 * single.depth + 0.005) return 1;
    dPlaneSpace(p.normal, p.sides[0], p.sides[1]);
    for (int i = 0; i < DIRECTIONS; i++) {
        p.extents[i] = -dInfinity;
        contacts[i] = single;
    }
    clip_edges(&p, geoms[0], geoms[1]);
    clip_edges(&p, geoms[1], geoms[0]);
    if (p.extents[0] == -dInfinity) return 1;

    int count = 0;
    for (int i = 0; i < DIRECTIONS; i++) {
        bool is_repeat =
            count > 0 && fmin(dCalcPointsDistance3(contacts[i].pos, contacts[count - 1].pos),
                              dCalcPointsDistance3(contacts[i].pos, contacts[0].pos)) < 1e-3;
        if (is_repeat) continue;
        contacts[count] = contacts[i];
        dCopyScaledVector3(contacts[count++].normal, p.normal, reference ? 1 : -1);
    }
    return count;
}
