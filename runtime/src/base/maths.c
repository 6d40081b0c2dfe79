#include "base/maths.h"

#include "base/arguments.h"

#include <string.h>

bool kn_floats_are_regular(void) {
    volatile float least = 0x1p-126f, one = 1,
                   crumb = 0x1p-26f; /* so that it is not worked out in advance */
    volatile float denormal = least / 2;
    return denormal * 2 == least && one + crumb == one && one - crumb == one;
}

double kn_fraction(double value) {
    double fraction = value - (double)(int64_t)value;
    return fraction < 0 ? fraction + 1 : fraction;
}

double kn_count_on(double steps, double more) {
    double sum = steps + more, whole = (double)(int64_t)(sum + 0.5);
    return kn_within(sum - whole, 1e-7) ? whole : sum;
}

double kn_decay(double x) {
    if (!(x >= 0 && x < 700)) return 0;
    int halvings = (int)(x * 1.4426950408889634 + 0.5);
    double rest = halvings * 0.6931471805599453 - x, sum = 1, scale;
    for (int n = 13; n > 0; n--) sum = 1 + sum * (rest / n);
    memcpy(&scale, &(uint64_t){(uint64_t)(1023 - halvings) << 52}, sizeof scale);
    return sum * scale;
}

/* Square roots bring x near to 1, where the series of atanh is short. */
double kn_log(double x) {
    double factor = 2, sum = 0;
    for (; (x > 1.25 || x < 0.8) && factor < 1e4; factor *= 2) x = kn_sqrt(x);
    double t = (x - 1) / (x + 1);
    for (int n = 19; n > 0; n -= 2) sum = 1.0 / n + sum * t * t;
    return factor * t * sum;
}

kn_circle kn_cos_sin(double angle) {
    const double revolution = 6.283185307179586;
    if (!kn_within(angle, 1e15)) angle = 0;
    double x =
        angle - revolution * (double)(int64_t)(angle / revolution + (angle < 0 ? -0.5 : 0.5));
    kn_circle c = {1, 1};
    for (int n = 28; n > 0; n -= 2)
        c = (kn_circle){1 - c.cos * (x * x / (n * (n - 1))), 1 - c.sin * (x * x / (n * (n + 1)))};
    return (kn_circle){c.cos, c.sin * x};
}

/* Halves the angle three times, which makes the series of the arctangent short. */
float kn_angle_of(float x, float y) {
    if (y == 0 && x < 0) return 3.14159265f;
    for (int i = 0; i < 3; i++) x += kn_sqrtf(x * x + y * y);
    float t = x > 0 ? y / x : 0, s = t * t;
    return 8 * t * (1 - s * (1.0f / 3 - s * (1.0f / 5 - s / 7)));
}

void kn_rotate_about_axis(float frame[4], int axis, double angle) {
    kn_circle half = kn_cos_sin(angle / 2);
    float before[4], own[4] = {0, 0, 0, (float)half.cos};
    own[axis] = (float)half.sin;
    kn_compose(memcpy(before, frame, sizeof before), own, frame);
}

bool kn_normalize_rotation(float rotation[4]) {
    float square = 0;
    for (int i = 0; i < 4; i++) square += rotation[i] * rotation[i];
    if (!(square > 1e-30f && square < 1e30f)) return false;
    float length = kn_sqrtf(square);
    for (int i = 0; i < 4; i++) rotation[i] /= length;
    return true;
}

void kn_rotate(const float rotation[4], const double vector[3], double result[3]) {
    const double q[4] = {rotation[0], rotation[1], rotation[2], rotation[3]};
    /* A float quaternion is of unit length to 1e-7 only, which shows on a long lever. */
    double scale = 2 / (q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]), lever[3];
    for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i++)
        lever[i] = scale * (q[j] * vector[k] - q[k] * vector[j]);
    for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i++)
        result[i] = vector[i] + q[3] * lever[i] + q[j] * lever[k] - q[k] * lever[j];
}

void kn_compose(const float second[4], const float first[4], float result[4]) {
    const float *a = second, *b = first;
    for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i++)
        result[i] = a[3] * b[i] + b[3] * a[i] + (a[j] * b[k] - a[k] * b[j]);
    result[3] = a[3] * b[3] - (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
}
