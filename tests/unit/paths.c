// Tests that paths are followed at constant speed.
#include "tests/support/models.h"

TEST(lines_are_followed_by_distance) {
    const kiln_vec3 points[] = {{0, 0, 0}, {3, 0, 0}, {3, 0, 0}, {3, 4, 0}};
    float lengths[8];
    kiln_path path;
    assert_true(kiln_path_make(points, 4, 0, lengths, &path, NULL));
    assert_near(path.length, 7, 1e-5);
    assert_near(kiln_distance(kiln_path_at(&path, 5).position, kiln_v3(3, 2, 0)), 0, 1e-5);
    assert_near(kiln_path_at(&path, 3).direction.y, 1, 1e-6);
    assert_near(kiln_distance(kiln_path_at(&path, 99).position, points[3]), 0, 1e-5);
    assert_near(kiln_length(kiln_path_at(&path, NAN).position), 0, 0);
    assert_true(kiln_path_make(points, 4, KILN_PATH_CLOSED, lengths, &path, NULL));
    assert_near(kiln_distance(kiln_path_at(&path, -2.5).position, kiln_v3(1.5f, 2, 0)), 0, 1e-5);
    assert_false(kiln_path_make(points, 3, KILN_PATH_BEZIER, lengths, &path, NULL));
}

// Against a fine polyline by de Casteljau's construction.
TEST(curves_are_followed_at_constant_speed) {
    enum { PIECES = 4000 };
    rng source = {6};
    for (int round = 0; round < 20; round++) {
        kiln_vec3 points[7];
        for (int i = 0; i < 7; i++)
            points[i] = random_point(&source, (kiln_bounds){{0, 0, 0}, {9, 9, 9}});
        if (round % 2) points[1] = points[0];
        kiln_path path;
        assert_true(kiln_path_make(
            points, 7, KILN_PATH_BEZIER,
            ALLOC(work->memory, float, kiln_path_table_count(7, KILN_PATH_BEZIER)), &path, NULL));
        vec3 earlier = widen(points[0]);
        double distance = 0;
        for (int i = 1; i < 2 * PIECES; i++) {
            vec3 p[4];
            for (int k = 0; k < 4; k++) p[k] = widen(points[i / PIECES * 3 + k]);
            for (int level = 3; level > 0; level--)
                for (int k = 0; k < level; k++)
                    p[k] = vec3_lerp(p[k], p[k + 1], (double)(i % PIECES) / PIECES);
            distance += vec3_distance(earlier, p[0]);
            kiln_path_point at = kiln_path_at(&path, distance);
            assert_near(vec3_distance(widen(at.position), p[0]), 0, 1e-3);
            if (i % PIECES == 700)
                assert_near(
                    vec3_dot(widen(at.direction), vec3_normalize(vec3_subtract(p[0], earlier))), 1,
                    1e-3);
            earlier = p[0];
        }
    }
}

TEST(look_rotation_points_z_forward_and_keeps_y_up) {
    rng source = {2};
    for (int round = 0; round < 100; round++) {
        kiln_vec3 forward = round ? random_direction(&source) : kiln_v3(0, 1, 0),
                  up = random_direction(&source);
        kiln_quat q = kiln_quat_look_rotation(forward, up);
        assert_near(kiln_distance(kiln_quat_rotate(q, kiln_v3(0, 0, 1)), forward), 0, 1e-5);
        assert_near(kiln_distance(kiln_quat_rotate(q, kiln_v3(1, 0, 0)),
                                  kiln_normalize(kiln_cross(up, forward))),
                    0, 1e-4);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_are_followed_by_distance),
        cmocka_unit_test(curves_are_followed_at_constant_speed),
        cmocka_unit_test(look_rotation_points_z_forward_and_keeps_y_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
