// Creates ODE geoms and mass properties from Kiln's collision shapes.
#include "runtime/physics/simulation.h"

static const double DENSITY = 500;

static void add_geom(body_slot *r, collision_geom shape) {
    shape.owner = r;
    shape.inner_radius = shape.planes ? INFINITY : r->options.radius;
    for (size_t i = 0; shape.planes && i < shape.plane_count; i++)
        shape.inner_radius = fminf(shape.inner_radius, (float)shape.planes[4 * i + 3]);
    r->geoms[r->geom_count] = shape;
    dGeomSetData(shape.geometry, &r->geoms[r->geom_count++]);
    dGeomSetBody(shape.geometry, r->body);
}

static size_t arrays_size(size_t plane_count, size_t point_count) {
    return (4 * plane_count + 3 * point_count) * sizeof(dReal) + 4 * plane_count * sizeof(unsigned);
}

static collision_geom init_convex_arrays(void *arrays, uint32_t plane_count, uint32_t point_count) {
    collision_geom shape = {
        .planes = arrays, .plane_count = plane_count, .point_count = point_count};
    shape.points = shape.planes + (size_t)4 * plane_count;
    shape.polygons = (unsigned *)(shape.points + (size_t)3 * point_count);
    return shape;
}

enum { BOX_PLANES = 12, BOX_POINTS = 8 };

static collision_geom make_box(dSpaceID space, kiln_vec3 half, void *arrays) {
    collision_geom shape = init_convex_arrays(arrays, BOX_PLANES, BOX_POINTS);
    shape.geometry = dCreateBox(space, 2 * half.x, 2 * half.y, 2 * half.z);
    for (int i = 0; i < 3 * BOX_POINTS; i++)
        shape.points[i] = kiln_component(half, i % 3) * (i / 3 >> i % 3 & 1 ? 1.0 : -1.0);
    for (size_t i = 0; i < BOX_PLANES; i++) {
        unsigned axis = (unsigned)(i % 3), high = (unsigned)(i / 3 % 2), base = high << axis;
        unsigned first = 1u << (axis + 2 - high) % 3, second = 1u << (axis + 1 + high) % 3;
        const unsigned face[4] = {3, base, base | first | (i < 6 ? 0 : second),
                                  base | second | (i < 6 ? first : 0)};
        for (size_t c = 0; c < 4; c++) shape.polygons[4 * i + c] = face[c];
        shape.planes[4 * i + axis] = high ? 1 : -1;
        shape.planes[4 * i + 3] = kiln_component(half, (int)axis);
    }
    return shape;
}

static void make_primitive(kiln_physics *physics, body_slot *r, void *arrays, dMass *mass) {
    enum { ALONG_Y = 2 };
    const kiln_rigid_body_options *o = &r->options;
    kiln_vec3 size = kiln_scale(o->half_size, 2);
    if (o->shape == KILN_COLLISION_BOX) {
        add_geom(r, make_box(physics->space, o->half_size, arrays));
        dMassSetBox(mass, DENSITY, size.x, size.y, size.z);
    } else if (o->shape == KILN_COLLISION_SPHERE) {
        add_geom(r, (collision_geom){.geometry = dCreateSphere(physics->space, o->radius)});
        dMassSetSphere(mass, DENSITY, o->radius);
    } else {
        // ODE's capsules lie along z.
        add_geom(
            r, (collision_geom){.geometry = dCreateCapsule(physics->space, o->radius, o->length)});
        dGeomSetOffsetQuaternion(r->geoms->geometry, (dQuaternion){sqrt(0.5), sqrt(0.5), 0, 0});
        dMassSetCapsule(mass, DENSITY, ALONG_Y, o->radius, o->length);
    }
}

static size_t hull_arrays_size(const kiln_hull *hull) {
    return arrays_size(hull->face_count, hull->point_count);
}

// ODE requires a convex shape to contain its own origin.
static void make_hull(kiln_physics *physics, body_slot *r, const kiln_hull *hull, dReal *arrays) {
    const kiln_asset *asset = r->options.asset;
    float scale = r->options.scale;
    collision_geom shape = init_convex_arrays(arrays, hull->face_count, hull->point_count);
    for (size_t i = 0; i < hull->point_count; i++) {
        kiln_vec3 point =
            kiln_subtract(asset->hull_points.items[hull->first_point + i], hull->centre);
        for (int axis = 0; axis < 3; axis++)
            shape.points[3 * i + (size_t)axis] = kiln_component(point, axis) * scale;
    }
    for (size_t i = 0; i < hull->face_count; i++) {
        const kiln_hull_face *face = &asset->hull_faces.items[hull->first_face + i];
        shape.polygons[4 * i] = 3;
        shape.planes[4 * i + 3] = (face->distance - kiln_dot(face->normal, hull->centre)) * scale;
        for (size_t c = 0; c < 3; c++) {
            shape.planes[4 * i + c] = kiln_component(face->normal, (int)c);
            shape.polygons[4 * i + 1 + c] = face->points[c];
        }
    }
    shape.geometry = dCreateConvex(physics->space, shape.planes, shape.plane_count, shape.points,
                                   shape.point_count, shape.polygons);
    add_geom(r, shape);
    kiln_vec3 offset = kiln_subtract(kiln_scale(hull->centre, scale), r->centre);
    dGeomSetOffsetPosition(shape.geometry, offset.x, offset.y, offset.z);
}

// Sums the hulls' mass properties about their common centre, with the parallel axis theorem.
static bool compute_hull_mass(body_slot *r, dMass *mass) {
    static const int pairs[6][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}};
    const kiln_asset *asset = r->options.asset;
    const kiln_hull *end = asset->hulls.items + asset->hulls.count;
    double scale = r->options.scale, volume = 0, tensor[6] = {0};
    kiln_vec3 centre = {0};
    for (const kiln_hull *hull = asset->hulls.items; hull < end; hull++) {
        volume += hull->volume;
        centre = kiln_lerp(centre, hull->centre, (float)(hull->volume / volume));
    }
    for (const kiln_hull *hull = asset->hulls.items; hull < end; hull++) {
        kiln_vec3 arm = kiln_subtract(hull->centre, centre);
        for (int k = 0; k < 6; k++)
            tensor[k] += hull->inertia[k] + hull->volume * ((k < 3 ? kiln_dot(arm, arm) : 0) -
                                                            kiln_component(arm, pairs[k][0]) *
                                                                kiln_component(arm, pairs[k][1]));
    }
    r->centre = kiln_scale(centre, r->options.scale);
    dMassSetZero(mass);
    mass->mass = DENSITY * volume * pow(scale, 3);
    for (int k = 0; k < 6; k++)
        mass->I[4 * pairs[k][0] + pairs[k][1]] = mass->I[4 * pairs[k][1] + pairs[k][0]] =
            DENSITY * tensor[k] * pow(scale, 5);
    return mass->mass > 0 && kiln_is_finite(r->centre) && dIsPositiveDefinite(mass->I, 3);
}

bool kiln_create_geoms(kiln_physics *physics, body_slot *r, kiln_error *error) {
    const kiln_rigid_body_options *o = &r->options;
    bool is_hulls = o->shape == KILN_COLLISION_HULLS;
    size_t count = is_hulls ? o->asset->hulls.count : 1, size = count * sizeof(collision_geom);
    for (size_t i = 0; is_hulls && i < count; i++)
        size += hull_arrays_size(&o->asset->hulls.items[i]);
    if (o->shape == KILN_COLLISION_BOX) size += arrays_size(BOX_PLANES, BOX_POINTS);
    if (!(r->geoms = kiln_allocate(&physics->options.allocator, size, error))) return false;
    char *arrays = (char *)(r->geoms + count);

    if (o->shape == KILN_COLLISION_MESH) {
        dGeomID box = kiln_make_mesh_box(physics->space, r);
        if (box) add_geom(r, (collision_geom){.geometry = box});
        return box ||
               kiln_fail(error, KILN_ERROR_DAMAGED, "the mesh is too large, or is not finite");
    }
    dMass mass;
    if (is_hulls && !compute_hull_mass(r, &mass))
        return kiln_fail(error, KILN_ERROR_DAMAGED, "the hulls have an impossible mass");
    for (size_t i = 0; is_hulls && i < count;
         arrays += hull_arrays_size(&o->asset->hulls.items[i++]))
        make_hull(physics, r, &o->asset->hulls.items[i], (dReal *)arrays);
    if (!is_hulls) make_primitive(physics, r, arrays, &mass);
    if (o->mass > 0) dMassAdjust(&mass, o->mass);
    dBodySetMass(r->body, &mass);
    return true;
}
