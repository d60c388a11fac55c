// Ray casts with Bullet. It queries a static mesh's quantized BVH directly, so that no world or
// broad phase slows it down.
#include "tests/bench/programs/tracers.h"

#include <BulletCollision/CollisionShapes/btBvhTriangleMeshShape.h>
#include <BulletCollision/CollisionShapes/btTriangleIndexVertexArray.h>
#include <BulletCollision/NarrowPhaseCollision/btRaycastCallback.h>

namespace {

struct mesh {
    btTriangleIndexVertexArray arrays;
    btBvhTriangleMeshShape shape;

    explicit mesh(const kiln_asset *asset)
        : arrays(int(asset->triangles.count), (int *)asset->triangles.items, sizeof(kiln_triangle),
                 int(asset->points.count), (btScalar *)asset->points.items, sizeof(kiln_vec3)),
          shape(&arrays, true) {}
};

struct nearest : btTriangleRaycastCallback {
    using btTriangleRaycastCallback::btTriangleRaycastCallback;
    float found = NO_HIT;

    btScalar reportHit(const btVector3 &, btScalar fraction, int, int) override {
        return found = fraction;
    }
};

} // namespace

void *bullet_build(const kiln_asset *asset) { return new mesh(asset); }

float bullet_cast(const void *tracer, const kiln_segment *segment) {
    btVector3 from(segment->from.x, segment->from.y, segment->from.z);
    btVector3 to(segment->to.x, segment->to.y, segment->to.z);
    nearest hit(from, to);
    static_cast<mesh *>(const_cast<void *>(tracer))->shape.performRaycast(&hit, from, to);
    return hit.found;
}

void bullet_release(void *tracer) { delete static_cast<mesh *>(tracer); }
