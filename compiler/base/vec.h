/* Vectors, matrices and boxes in three dimensions. */
#ifndef BASE_VEC_H
#define BASE_VEC_H

#include <math.h>
#include <stdbool.h>

#define PI 3.14159265358979323846

typedef union vec {
    struct {
        double x, y, z;
    };
    double at[3];
} vec;

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

static inline double clamp(double value, double low, double high) {
    return lesser(greater(value, low), high);
}

static inline vec xyz(double x, double y, double z) {
    return (vec){{x, y, z}};
}

static inline vec vec_of(const float v[3]) {
    return xyz(v[0], v[1], v[2]);
}

/* Past the range of floats, the conversion would be undefined. */
static inline float as_float(double number) {
    return (float)clamp(number, -1e30, 1e30);
}

static inline vec all(double value) {
    return xyz(value, value, value);
}

static inline vec unit_axis(int axis) {
    return xyz(axis == 0, axis == 1, axis == 2);
}

static inline vec add(vec a, vec b) {
    return xyz(a.x + b.x, a.y + b.y, a.z + b.z);
}

static inline vec sub(vec a, vec b) {
    return xyz(a.x - b.x, a.y - b.y, a.z - b.z);
}

static inline vec times(vec a, vec b) {
    return xyz(a.x * b.x, a.y * b.y, a.z * b.z);
}

static inline vec scale(vec a, double factor) {
    return xyz(a.x * factor, a.y * factor, a.z * factor);
}

static inline vec add_scaled(vec a, vec b, double factor) {
    return add(a, scale(b, factor));
}

static inline vec mix(vec a, vec b, double share_of_b) {
    return add_scaled(a, sub(b, a), share_of_b);
}

static inline vec least(vec a, vec b) {
    return xyz(lesser(a.x, b.x), lesser(a.y, b.y), lesser(a.z, b.z));
}

static inline vec most(vec a, vec b) {
    return xyz(greater(a.x, b.x), greater(a.y, b.y), greater(a.z, b.z));
}

static inline double smallest_of(vec a) {
    return lesser(a.x, lesser(a.y, a.z));
}

static inline double largest_of(vec a) {
    return greater(a.x, greater(a.y, a.z));
}

static inline double dot(vec a, vec b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline vec cross(vec a, vec b) {
    return xyz(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

static inline double square(vec a) {
    return dot(a, a);
}

static inline double length(vec a) {
    return sqrt(square(a));
}

static inline double distance(vec a, vec b) {
    return length(sub(a, b));
}

/* Zero stays zero. */
static inline vec normalize(vec a) {
    double size = length(a);
    return size > 0 ? scale(a, 1 / size) : a;
}

/* The part of `a` that is perpendicular to a unit vector. */
static inline vec reject(vec a, vec unit) {
    return add_scaled(a, unit, -dot(a, unit));
}

static inline vec any_perpendicular(vec unit) {
    return normalize(reject(unit_axis(fabs(unit.y) < 0.9 ? 1 : 0), unit));
}

/* The share of the way from a to b at which the segment is nearest to `point`. */
static inline double share_along(vec a, vec b, vec point) {
    vec edge = sub(b, a);
    return clamp(dot(sub(point, a), edge) / greater(square(edge), 1e-300), 0, 1);
}

typedef struct mat {
    vec column[3];
} mat;

static inline mat diagonal(vec d) {
    return (mat){{xyz(d.x, 0, 0), xyz(0, d.y, 0), xyz(0, 0, d.z)}};
}

static inline vec apply(const mat *m, vec v) {
    return add_scaled(add_scaled(scale(m->column[0], v.x), m->column[1], v.y), m->column[2], v.z);
}

static inline vec apply_transposed(const mat *m, vec v) {
    return xyz(dot(m->column[0], v), dot(m->column[1], v), dot(m->column[2], v));
}

static inline mat multiply(const mat *a, const mat *b) {
    return (mat){{apply(a, b->column[0]), apply(a, b->column[1]), apply(a, b->column[2])}};
}

static inline mat transpose(const mat *m) {
    const vec *c = m->column;
    return (mat){
        {xyz(c[0].x, c[1].x, c[2].x), xyz(c[0].y, c[1].y, c[2].y), xyz(c[0].z, c[1].z, c[2].z)}};
}

/* sum += factor m */
static inline void add_matrix(mat *sum, const mat *m, double factor) {
    for (int i = 0; i < 3; i++) sum->column[i] = add_scaled(sum->column[i], m->column[i], factor);
}

/* m += a b^T */
static inline void add_outer(mat *m, vec a, vec b) {
    for (int i = 0; i < 3; i++) m->column[i] = add_scaled(m->column[i], a, b.at[i]);
}

static inline double determinant(const mat *m) {
    return dot(m->column[0], cross(m->column[1], m->column[2]));
}

/* For a symmetric matrix, this is its inverse. */
static inline mat inverse_transposed(const mat *m) {
    double factor = 1 / determinant(m);
    return (mat){{scale(cross(m->column[1], m->column[2]), factor),
                  scale(cross(m->column[2], m->column[0]), factor),
                  scale(cross(m->column[0], m->column[1]), factor)}};
}

/* A unit quaternion. */
typedef struct quat {
    vec axis;
    double w;
} quat;

/* Rotates about X, then Y, then Z. */
static inline quat quat_from_degrees(vec angles) {
    quat q = {.w = 1};
    for (int i = 0; i < 3; i++) {
        double c = cos(angles.at[i] * PI / 360);
        vec s = scale(unit_axis(i), sin(angles.at[i] * PI / 360));
        q = (quat){add(add_scaled(scale(q.axis, c), s, q.w), cross(s, q.axis)),
                   c * q.w - dot(s, q.axis)};
    }
    return q;
}

static inline vec rotate(quat q, vec v) {
    vec twice = scale(cross(q.axis, v), 2);
    return add(add_scaled(v, twice, q.w), cross(q.axis, twice));
}

static inline quat conjugate(quat q) {
    return (quat){scale(q.axis, -1), q.w};
}

/* Rotates by `first`, and then by `second`. */
static inline quat compose(quat second, quat first) {
    return (quat){add(add_scaled(scale(first.axis, second.w), second.axis, first.w),
                      cross(second.axis, first.axis)),
                  second.w * first.w - dot(second.axis, first.axis)};
}

static inline mat rotation_matrix(quat q) {
    return (mat){{rotate(q, unit_axis(0)), rotate(q, unit_axis(1)), rotate(q, unit_axis(2))}};
}

/* The rotation about a vector by its length in radians. */
static inline quat quat_from_rotation_vector(vec rotation) {
    return (quat){scale(normalize(rotation), sin(length(rotation) / 2)), cos(length(rotation) / 2)};
}

static inline quat normalize_quat(quat q) {
    double size = sqrt(square(q.axis) + q.w * q.w);
    return size > 0 ? (quat){scale(q.axis, 1 / size), q.w / size} : (quat){.w = 1};
}

typedef struct box {
    vec low, high;
} box;

static inline box empty_box(void) {
    return (box){all(INFINITY), all(-INFINITY)};
}

static inline box box_with(box b, vec point) {
    return (box){least(b.low, point), most(b.high, point)};
}

static inline box box_union(box a, box b) {
    return (box){least(a.low, b.low), most(a.high, b.high)};
}

static inline box box_grown(box b, double margin) {
    return (box){sub(b.low, all(margin)), add(b.high, all(margin))};
}

static inline vec box_center(box b) {
    return mix(b.low, b.high, 0.5);
}

static inline vec box_size(box b) {
    return sub(b.high, b.low);
}

/* Bits 0, 1 and 2 of `corner` pick the high side in x, y and z. */
static inline vec box_corner(box b, int corner) {
    return xyz(corner & 1 ? b.high.x : b.low.x, corner & 2 ? b.high.y : b.low.y,
               corner & 4 ? b.high.z : b.low.z);
}

static inline bool boxes_overlap(const box *a, const box *b) {
    return a->low.x <= b->high.x && b->low.x <= a->high.x && a->low.y <= b->high.y &&
           b->low.y <= a->high.y && a->low.z <= b->high.z && b->low.z <= a->high.z;
}

/* The squared distance; 0 inside. */
static inline double box_gap(const box *b, vec point) {
    return square(most(most(sub(b->low, point), sub(point, b->high)), all(0)));
}

#endif
