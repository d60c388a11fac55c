// Ray casts with Embree at its defaults: the widest instruction set available, and not the slower
// robust mode.
#include "tests/bench/programs/tracers.h"

#include <algorithm>
#include <embree3/rtcore.h>

void *embree_prepare(const kiln_vec3 *points, size_t point_count, const kiln_triangle *triangles,
                     size_t triangle_count) {
    RTCDevice device = rtcNewDevice("threads=1");
    RTCScene scene = rtcNewScene(device);
    RTCGeometry mesh = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
    std::copy_n(points, point_count,
                static_cast<kiln_vec3 *>(rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0,
                                                                 RTC_FORMAT_FLOAT3, sizeof *points,
                                                                 point_count)));
    auto *indices = static_cast<uint32_t *>(
        rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                                sizeof triangles->points, triangle_count));
    for (size_t i = 0; i < triangle_count; i++)
        std::copy_n(triangles[i].points, 3, indices + 3 * i);
    rtcCommitGeometry(mesh);
    rtcAttachGeometry(scene, mesh);
    rtcReleaseGeometry(mesh);
    rtcReleaseDevice(device);
    return scene;
}

void embree_build(void *tracer) { rtcCommitScene(static_cast<RTCScene>(tracer)); }

float embree_cast(const void *tracer, const kiln_segment *segment) {
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    kiln_vec3 from = segment->from, to = segment->to;
    RTCRayHit query;
    query.ray = {from.x, from.y, from.z, 0, to.x - from.x, to.y - from.y, to.z - from.z, 0,
                 1,      ~0u,    0,      0};
    query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
    rtcIntersect1(static_cast<RTCScene>(const_cast<void *>(tracer)), &context, &query);
    return query.hit.geomID == RTC_INVALID_GEOMETRY_ID ? NO_HIT : query.ray.tfar;
}

void embree_release(void *tracer) { rtcReleaseScene(static_cast<RTCScene>(tracer)); }
