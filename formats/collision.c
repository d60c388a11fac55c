// Validates the collision mesh, its octree, the convex hulls and the hit capsules.
//
// The octree is a BVH with up to eight children in each node, and its nodes are called cells.
#include "formats/validate.h"

#include "formats/largest.h"

static uint32_t sum_of_bytes(uint64_t bytes) {
    const uint64_t even = 0x00FF00FF00FF00FF;
    return (uint32_t)(((bytes & even) + (bytes >> 8 & even)) * 0x0001000100010001 >> 48);
}

// Adds a cell's child cells and leaf triangles to the totals, handling all eight bytes in one word.
// Only KILN_CHILD_CELL both has its top bit set and carries into that bit when 1 is added.
static void count_children(const kiln_cell *cell, uint64_t *cells, uint64_t *triangles) {
    const uint64_t ones = 0x0101010101010101;
    uint64_t children;
    memcpy(&children, cell->children, sizeof children);
    uint32_t inner = sum_of_bytes((((children & 0x7F * ones) + ones) & children) >> 7 & ones);
    *cells += inner;
    *triangles += sum_of_bytes(children) - inner * KILN_CHILD_CELL;
}

// In a tree stored breadth first, each cell's children start where the previous cell's ended.
// Demanding that rules out cycles and shared cells, and finds the depth, with no memory.
static bool check_cells(const kiln_asset *asset, kiln_error *error) {
    uint64_t next_cell = asset->cells.count > 0, next_triangle = 0, end_of_level = 0;
    uint32_t depth = 0;
    for (size_t i = 0; i < asset->cells.count; i++) {
        const kiln_cell *cell = &asset->cells.items[i];
        if (i == end_of_level) {
            end_of_level = next_cell;
            depth++;
        }
        REQUIRE(i < next_cell && cell->first_cell == next_cell &&
                    cell->first_triangle == next_triangle,
                "octree cell %zu has a link that makes a cycle or is out of range", i);
        REQUIRE(depth <= KILN_OCTREE_MAX_DEPTH, "the octree is over %d levels deep",
                KILN_OCTREE_MAX_DEPTH);
        REQUIRE(FINITE_FLOAT_RANGE(cell, origin, first_cell), "octree cell %zu is not finite", i);
        count_children(cell, &next_cell, &next_triangle);
    }
    REQUIRE(next_cell == asset->cells.count && next_triangle == asset->triangles.count,
            "the octree has a link that is out of range");
    return true;
}

// A triangle is four 32-bit words: three point indices, and its own number in the original order.
static bool check_triangles(const kiln_asset *asset, kiln_error *error) {
    size_t points = asset->points.count, count = asset->triangles.count;
    kiln_largest largest = kiln_largest_words((const uint32_t *)asset->triangles.items, 4 * count);
    REQUIRE(count == 0 || (largest.of[0] < points && largest.of[1] < points &&
                           largest.of[2] < points && largest.of[3] < count),
            "a collision triangle has a point or a number that is out of range");
    return true;
}

// A patch is a run of consecutively numbered triangles that came from one material and one node.
static bool check_patches(const kiln_asset *asset, kiln_error *error) {
    REQUIRE(asset->triangles.count == 0 ||
                (asset->patches.count > 0 && asset->patches.items[0].first_number == 0),
            "the first collision triangle is in no patch");
    uint64_t used = 0;
    for (size_t i = 0; i < asset->patches.count; i++) {
        const kiln_patch *patch = &asset->patches.items[i];
        REQUIRE(consume_range(&used, patch->first_number, 1, asset->triangles.count) &&
                    none_or_below(patch->material, asset->materials.count) &&
                    none_or_below(patch->node, asset->nodes.count),
                "collision patch %zu is out of range", i);
    }
    return true;
}

static bool check_hulls_and_capsules(const kiln_asset *asset, kiln_error *error) {
    uint64_t points = 0, faces = 0;
    for (size_t i = 0; i < asset->hulls.count; i++) {
        const kiln_hull *hull = &asset->hulls.items[i];
        REQUIRE(hull->point_count >= 4 && hull->face_count >= 4 &&
                    consume_range(&points, hull->first_point, hull->point_count,
                                  asset->hull_points.count) &&
                    consume_range(&faces, hull->first_face, hull->face_count,
                                  asset->hull_faces.count) &&
                    FINITE_FLOAT_RANGE(hull, volume, reserved) &&
                    all_finite(asset->hull_points.items + hull->first_point,
                               hull->point_count * sizeof(kiln_vec3)),
                "hull %zu is out of range or not finite", i);
        for (uint32_t f = 0; f < hull->face_count; f++) {
            const kiln_hull_face *face = &asset->hull_faces.items[hull->first_face + f];
            REQUIRE(face->points[0] < hull->point_count && face->points[1] < hull->point_count &&
                        face->points[2] < hull->point_count && FINITE(face->normal) &&
                        FINITE(face->distance),
                    "a face of hull %zu is out of range or not finite", i);
        }
    }
    for (size_t i = 0; i < asset->hit_capsules.count; i++) {
        const kiln_hit_capsule *capsule = &asset->hit_capsules.items[i];
        REQUIRE(capsule->node < asset->nodes.count && FINITE(capsule->a) && FINITE(capsule->b) &&
                    FINITE(capsule->radius),
                "hit capsule %zu is out of range or not finite", i);
    }
    return true;
}

bool kiln_validate_collision(const kiln_asset *asset, kiln_error *error) {
    return check_cells(asset, error) && check_triangles(asset, error) &&
           check_patches(asset, error) && check_hulls_and_capsules(asset, error);
}
