// Deterministic transcendental functions, by range reduction and Taylor series.
#include "pipeline/base/portable_math.h"

#include <math.h>

// Each constant is split so that a whole multiple of its first part is exact.
static const double HALF_PI_HIGH = 0x1.921fb544p0, HALF_PI_LOW = 0x1.0b4611a626331p-34;
static const double LN2_HIGH = 0x1.62e42feep-1, LN2_LOW = 0x1.a39ef35793c76p-33;

// The Taylor series of cos(x) for `first` 1, or of sin(x) / x for 2, where |x| <= pi / 4.
static inline double alternating_series(double x, int first) {
    double sum = 1;
    for (int n = first + 16; n >= first; n -= 2) sum = 1 - sum * x * x * (1.0 / (n * (n + 1)));
    return sum;
}

static double shifted_sine(double radians, int quarter_turns) {
    if (!isfinite(radians)) return NAN;
    if (fabs(radians) > 1e6) radians = fmod(radians, 2 * PI);
    double quarters = floor(radians * (2 / PI) + 0.5);
    double x = radians - quarters * HALF_PI_HIGH - quarters * HALF_PI_LOW;
    int quadrant = ((int)quarters + quarter_turns) & 3;
    double value = quadrant & 1 ? alternating_series(x, 1) : x * alternating_series(x, 2);
    return quadrant & 2 ? -value : value;
}

double portable_sin(double radians) { return shifted_sine(radians, 0); }

double portable_cos(double radians) { return shifted_sine(radians, 1); }

// x + x³/3 + x⁵/5 ..., which is atanh(x), or atan(x) when `square` is -x².
static inline double odd_series(double x, double square) {
    double sum = 0;
    for (int n = 23; n >= 1; n -= 2) sum = sum * square + 1.0 / n;
    return x * sum;
}

// For 0 <= x <= 1. The angle is first turned back by the nearest of three known ones.
static double arctangent(double x) {
    static const double tangents[3] = {0, 0.41421356237309503, 1};
    int eighths = (x > 0.2) + (x > 0.668);
    double rest = (x - tangents[eighths]) / (1 + x * tangents[eighths]);
    return eighths * (PI / 8) + odd_series(rest, -rest * rest);
}

double portable_atan2(double y, double x) {
    double across = fabs(x), up = fabs(y);
    if (across == 0 && up == 0) return 0;
    double angle = up <= across ? arctangent(up / across) : PI / 2 - arctangent(across / up);
    if (x < 0) angle = PI - angle;
    return y < 0 ? -angle : angle;
}

double portable_acos(double cosine) {
    double x = cosine < -1 ? -1 : cosine > 1 ? 1 : cosine;
    return portable_atan2(sqrt((1 - x) * (1 + x)), x);
}

double portable_exp(double x) {
    if (!(fabs(x) < 750)) return x < 0 ? 0 : x * INFINITY;
    double twos = floor(x / (LN2_HIGH + LN2_LOW) + 0.5);
    double rest = x - twos * LN2_HIGH - twos * LN2_LOW;
    double sum = 1;
    for (int n = 14; n >= 1; n--) sum = 1 + sum * rest * (1.0 / n);
    return ldexp(sum, (int)twos);
}

double portable_log(double x) {
    if (!(x > 0)) return x == 0 ? -INFINITY : NAN;
    if (isinf(x)) return x;
    int twos;
    double mantissa = frexp(x, &twos);
    if (mantissa < 0.7071) {
        mantissa *= 2;
        twos--;
    }
    double ratio = (mantissa - 1) / (mantissa + 1);
    return twos * LN2_HIGH + (twos * LN2_LOW + 2 * odd_series(ratio, ratio * ratio));
}

double portable_pow(double base, double exponent) {
    return base > 0 ? portable_exp(exponent * portable_log(base)) : 0;
}

double srgb_to_linear(double encoded) {
    return encoded <= 0.04045 ? encoded / 12.92 : portable_pow((encoded + 0.055) / 1.055, 2.4);
}

double linear_to_srgb(double linear) {
    return linear <= 0.0031308 ? linear * 12.92 : 1.055 * portable_pow(linear, 1 / 2.4) - 0.055;
}
