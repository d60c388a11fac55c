// Transcendental functions that give the same bits on every machine.
//
// The C library picks its sin, exp and pow by processor and changes them between releases, so
// cooked bytes must not depend on it. These use only +, -, *, / and sqrt, which IEEE 754 defines
// exactly. They are good to about 1e-15 of the result.
#ifndef PIPELINE_PORTABLE_MATH_H
#define PIPELINE_PORTABLE_MATH_H

#define PI 3.14159265358979323846
#define RADIANS_PER_DEGREE (PI / 180)

double portable_sin(double radians);
double portable_cos(double radians);
double portable_atan2(double y, double x);
double portable_acos(double cosine); // clamps its argument
double portable_exp(double x);
double portable_log(double x);
double portable_pow(double base, double exponent); // 0 for a base that is not positive

double srgb_to_linear(double encoded);
double linear_to_srgb(double linear);

#endif
