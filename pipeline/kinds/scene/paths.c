// Writes the named paths (splines) that nodes can follow.
#include "pipeline/kinds/scene/scene_cooker.h"

enum { LINES, SMOOTH, BEZIER };

typedef LIST(kiln_vec3) point_list;

// Returns the control points of a cubic Bézier spline through `points`. As in a Catmull-Rom spline,
// the tangent at a point runs from the previous point to the next. Each handle is a third as long
// as its segment.
static point_list bezier_through_points(arena *memory, point_list points, bool closed) {
    point_list curve = {0};
    uint32_t count = points.count;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t before = i        ? i - 1
                          : closed ? count - 1
                                   : 0,
                 after = i + 1 < count ? i + 1
                         : closed      ? 0
                                       : i;
        kiln_vec3 point = points.items[i],
                  tangent =
                      kiln_normalize(kiln_subtract(points.items[after], points.items[before]));
        PUSH(memory, curve,
             kiln_add_scaled(point, tangent, -kiln_distance(point, points.items[before]) / 3));
        PUSH(memory, curve, point);
        PUSH(memory, curve,
             kiln_add_scaled(point, tangent, kiln_distance(point, points.items[after]) / 3));
    }
    // The first handle leads into the first point, so it belongs at the end of a loop.
    kiln_vec3 last = curve.items[0];
    PUSH(memory, curve, last);
    return (point_list){curve.items + 1, closed ? 3 * count : 3 * count - 2, 0};
}

static void add_path(scene_cooker *cooker, const yaml_value *entry) {
    job *work = cooker->work;
    const yaml_value *point_values =
        yaml_required(work, yaml_check_keys(work, entry, "points|curve|closed"), "points");
    uint32_t curve = yaml_choice_or(work, entry, "curve", "lines|smooth|bezier", SMOOTH);
    bool closed = yaml_bool_or(work, entry, "closed", false);
    point_list points = {0};
    EACH(const yaml_value, point, yaml_expect(work, point_values, VALUE_LIST)->members)
        PUSH(work->memory, points, yaml_vector(work, point));
    if (points.count < 2)
        job_fail(work, DIAG_INVALID_VALUE, point_values->where, "a path needs at least two points");
    if (curve == BEZIER && points.count % 3 != !closed)
        job_fail(work, DIAG_INVALID_VALUE, point_values->where,
                 "Béziers need an end and two handles for each curve%s, and there are %u points",
                 closed ? "" : ", and then the last end", points.count);
    if (curve == SMOOTH) points = bezier_through_points(work->memory, points, closed);
    kiln_scene_path record = {
        .name = blob_string(&cooker->out, entry->key),
        .flags = (curve == LINES ? 0u : KILN_PATH_BEZIER) | (closed ? KILN_PATH_CLOSED : 0u),
        .first_point = BLOB_ADD(&cooker->out, path_points, points.items, points.count),
        .point_count = points.count};
    uint32_t index = BLOB_ADD(&cooker->out, paths, &record, 1);
    if (hash_table_add_name(&cooker->path_names, entry->key, index) != index)
        job_fail(work, DIAG_DUPLICATE_NAME, entry->key_where, "another file has a path \"%s\" too",
                 entry->key);
}

void add_paths(scene_cooker *cooker, const yaml_value *paths) {
    EACH(const yaml_value, entry, yaml_expect(cooker->work, paths, VALUE_MAP)->members)
        add_path(cooker, entry);
}
