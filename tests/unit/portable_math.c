// Compares the pipeline's deterministic maths functions with those of the C library.
#include "pipeline/base/portable_math.h"
#include "tests/support/test.h"

#include <math.h>

TEST(agrees_with_the_c_library) {
    rng source = {1};
    for (int i = 0; i < 20000; i++) {
        double x = random_between(&source, -50, 50), y = random_between(&source, -50, 50);
        assert_near(portable_sin(x), sin(x), 1e-15);
        assert_near(portable_cos(x), cos(x), 1e-15);
        assert_near(portable_atan2(y, x), atan2(y, x), 2e-15);
        assert_near(portable_acos(x / 50), acos(x / 50), 2e-15);
        assert_near(portable_exp(x) / exp(x), 1, 2e-15);
        assert_near(portable_log(fabs(x)), log(fabs(x)), 4e-15);
    }
}

TEST(srgb_has_its_known_points) {
    assert_near(linear_to_srgb(0.5) * 255, 187.516, 1e-3);
    assert_near(srgb_to_linear(1), 1, 1e-15);
    assert_near(srgb_to_linear(linear_to_srgb(0.002)), 0.002, 1e-15);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_the_c_library),
        cmocka_unit_test(srgb_has_its_known_points),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
