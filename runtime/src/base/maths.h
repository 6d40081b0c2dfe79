/* Our own elementary functions, which give the same bits on every platform, and quaternions. */
#ifndef KN_BASE_MATHS_H
#define KN_BASE_MATHS_H

#include "knead.h"

#if defined(__GNUC__) || defined(__clang__)
#define kn_sqrt __builtin_sqrt
#define kn_sqrtf __builtin_sqrtf
#else
#include <math.h>
#define kn_sqrt sqrt
#define kn_sqrtf sqrtf
#endif

/* Whether this thread rounds to nearest, and keeps denormals. */
bool kn_floats_are_regular(void);

/* What is left above the next whole number down, in [0, 1]. `value` must fit an int64_t. */
double kn_fraction(double value);

/* Adds to a count of steps that need not be whole. Rounding does not keep it from being so. */
double kn_count_on(double steps, double more);

/* e^-x, for x from 0 up. */
double kn_decay(double x);

/* The natural logarithm, for x above 0. */
double kn_log(double x);

typedef struct kn_circle {
    double cos, sin;
} kn_circle;

kn_circle kn_cos_sin(double angle);

/* The angle from the X axis to a point, to 1e-4 radians. */
float kn_angle_of(float x, float y);

/* Turns a frame about one of its own axes. */
void kn_rotate_about_axis(float frame[4], int axis, double angle);

/* False, and no change, if `rotation` has no direction or is not finite. */
bool kn_normalize_rotation(float rotation[4]);
void kn_rotate(const float rotation[4], const double vector[3], double result[3]);

/* Turns by `first`, and then by `second`. */
void kn_compose(const float second[4], const float first[4], float result[4]);

#endif
