// ODE gives a hull a single, roughly aimed contact with a box or another hull, and it would rock on
// that for ever. This finds the face on which they meet, and the corners of the patch that they
// share.
#include "runtime/physics/simulation.h"

enum { DIRECTIONS = 8 };

typedef struct patch {
    dVector3 normal, sides[2];
    dReal surface, depth;   // of the reference piece along the normal, and of the whole overlap
    dContactGeom *contacts; // the furthest in each direction round the normal
    dReal reaches[DIRECTIONS];
} patch;

static dReal furthest_along(const piece *p, const dVector3 direction) {
    dVector3 local;
    dGeomVectorFromWorld(p->geometry, direction[0], direction[1], direction[2], local);
    dReal most = -dInfinity;
    for (size_t i = 0; i < p->point_count; i++)
        most = fmax(most, dCalcVectorDot3(p->points + 3 * i, local));
    return most + dCalcVectorDot3(dGeomGetPosition(p->geometry), direction);
}

// Returns which piece has the face that the other is least far behind.
static int find_face(const piece *pieces[2], patch *best) {
    int reference = 0;
    best->depth = dInfinity;
    for (int side = 0; side < 2; side++)
        for (size_t i = 0; i < pieces[side]->plane_count; i++) {
            const dReal *plane = pieces[side]->planes + 4 * i;
            dVector3 normal, back;
            dGeomVectorToWorld(pieces[side]->geometry, plane[0], plane[1], plane[2], normal);
            dCopyNegatedVector3(back, normal);
            dReal surface =
                plane[3] + dCalcVectorDot3(dGeomGetPosition(pieces[side]->geometry), normal);
            dReal depth = surface + furthest_along(pieces[!side], back);
            if (depth >= best->depth) continue;
            reference = side;
            best->depth = depth;
            best->surface = surface;
            dCopyVector3(best->normal, normal);
        }
    return reference;
}

static void offer(patch *p, const dVector3 point) {
    static const dReal ways[DIRECTIONS][2] = {{1, 0.1},   {0.6, 0.8},   {-0.1, 1}, {-0.8, 0.6},
                                              {-1, -0.1}, {-0.6, -0.8}, {0.1, -1}, {0.8, -0.6}};
    dReal depth = p->surface - dCalcVectorDot3(point, p->normal);
    for (int i = 0; i < DIRECTIONS; i++) {
        // Of two points one above the other, the deeper wins.
        dReal reach = ways[i][0] * dCalcVectorDot3(point, p->sides[0]) +
                      ways[i][1] * dCalcVectorDot3(point, p->sides[1]) + depth;
        if (reach <= p->reaches[i]) continue;
        p->reaches[i] = reach;
        p->contacts[i].depth = fmax(depth, 0);
        dCopyVector3(p->contacts[i].pos, point);
    }
}

// Offers the ends of whatever part of a line lies inside a piece.
static void clip_edge(patch *p, const piece *solid, dVector3 ends[2]) {
    dVector3 local[2];
    for (int i = 0; i < 2; i++)
        dGeomGetPosRelPoint(solid->geometry, ends[i][0], ends[i][1], ends[i][2], local[i]);
    dReal span[2] = {0, 1};
    for (size_t i = 0; i < solid->plane_count && span[0] <= span[1]; i++) {
        const dReal *plane = solid->planes + 4 * i, slack = 1e-4;
        dReal from = dCalcVectorDot3(plane, local[0]) - plane[3] - slack,
              to = dCalcVectorDot3(plane, local[1]) - plane[3] - slack;
        if (from > 0 && to > 0) return;
        if (from > 0) span[0] = fmax(span[0], from / (from - to));
        if (to > 0) span[1] = fmin(span[1], from / (from - to));
    }
    for (int i = 0; i < 2 && span[0] <= span[1]; i++) {
        dVector3 point;
        dAddScaledVectors3(point, ends[0], ends[1], 1 - span[i], span[i]);
        offer(p, point);
    }
}

static void clip_edges(patch *p, const piece *edged, const piece *solid) {
    for (size_t i = 0; i < (size_t)3 * edged->plane_count; i++) {
        const unsigned *face = edged->polygons + 4 * (i / 3) + 1,
                       corners[2] = {face[i % 3], face[(i + 1) % 3]};
        if (corners[0] > corners[1]) continue; // the face across it has it too
        dVector3 ends[2];
        for (int end = 0; end < 2; end++) {
            const dReal *point = edged->points + (size_t)3 * corners[end];
            dGeomGetRelPointPos(edged->geometry, point[0], point[1], point[2], ends[end]);
        }
        clip_edge(p, solid, ends);
    }
}

int kiln_widen_contact(const piece *pieces[2], dContactGeom *contacts) {
    const dContactGeom single = contacts[0];
    patch p = {.contacts = contacts};
    int reference = find_face(pieces, &p);
    // Where no face comes close to ODE's depth, two edges have crossed, and one contact is right.
    if (p.depth > 2 * single.depth + 0.005) return 1;
    dPlaneSpace(p.normal, p.sides[0], p.sides[1]);
    for (int i = 0; i < DIRECTIONS; i++) {
        p.reaches[i] = -dInfinity;
        contacts[i] = single;
    }
    clip_edges(&p, pieces[0], pieces[1]);
    clip_edges(&p, pieces[1], pieces[0]);
    if (p.reaches[0] == -dInfinity) return 1;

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
