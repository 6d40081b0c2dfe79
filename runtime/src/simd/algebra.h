/* Vectors, matrices and quaternions of wide floats. */
#ifndef KN_SIMD_ALGEBRA_H
#define KN_SIMD_ALGEBRA_H

#include "simd/wide.h"

typedef struct matrix {
    wide3 x, y, z; /* columns */
} matrix;

typedef struct symmetric {
    wide xx, yy, zz, yz, zx, xy;
} symmetric;

#define TINY 1e-30f /* keeps a divisor off zero */

INLINE wide clamp(wide value, float low, float high) { /* NaN gives `low` */
    return lower(higher(value, splat(low)), splat(high));
}

INLINE wide absolute(wide value) {
    return higher(value, 0.0f - value);
}

INLINE wide3 splat3(const float value[3]) {
    return (wide3){splat(value[0]), splat(value[1]), splat(value[2])};
}

INLINE wide3 splat_vec(kn_vec v) {
    return (wide3){splat(v.x), splat(v.y), splat(v.z)};
}

INLINE matrix splat_axes(const kn_vec axes[3]) {
    return (matrix){splat_vec(axes[0]), splat_vec(axes[1]), splat_vec(axes[2])};
}

INLINE wide3 zero3(void) {
    return (wide3){splat(0), splat(0), splat(0)};
}

INLINE wide3 add(wide3 a, wide3 b) {
    return (wide3){a.x + b.x, a.y + b.y, a.z + b.z};
}

INLINE wide3 sub(wide3 a, wide3 b) {
    return (wide3){a.x - b.x, a.y - b.y, a.z - b.z};
}

INLINE wide3 scale(wide3 a, wide factor) {
    return (wide3){a.x * factor, a.y * factor, a.z * factor};
}

INLINE wide3 add_scaled(wide3 a, wide3 b, wide factor) {
    return add(a, scale(b, factor));
}

INLINE wide dot(wide3 a, wide3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

INLINE wide3 cross(wide3 a, wide3 b) {
    return (wide3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

INLINE wide3 pick3(wide_mask mask, wide3 a, wide3 b) {
    return (wide3){pick(mask, a.x, b.x), pick(mask, a.y, b.y), pick(mask, a.z, b.z)};
}

INLINE wide4 pick4(wide_mask mask, wide4 a, wide4 b) {
    return (wide4){pick3(mask, a.xyz, b.xyz), pick(mask, a.w, b.w)};
}

INLINE wide dot4(wide4 a, wide4 b) {
    return (a.xyz.x * b.xyz.x + a.xyz.y * b.xyz.y) + (a.xyz.z * b.xyz.z + a.w * b.w);
}

INLINE wide4 scale4(wide4 a, wide factor) {
    return (wide4){scale(a.xyz, factor), a.w * factor};
}

INLINE wide3 apply(matrix m, wide3 v) {
    return add_scaled(add_scaled(scale(m.x, v.x), m.y, v.y), m.z, v.z);
}

INLINE matrix multiply(matrix a, matrix b) {
    return (matrix){apply(a, b.x), apply(a, b.y), apply(a, b.z)};
}

INLINE matrix transpose(matrix m) {
    return (matrix){{m.x.x, m.y.x, m.z.x}, {m.x.y, m.y.y, m.z.y}, {m.x.z, m.y.z, m.z.z}};
}

/* The inverse, transposed, times the determinant. */
INLINE matrix cofactors(matrix m) {
    return (matrix){cross(m.y, m.z), cross(m.z, m.x), cross(m.x, m.y)};
}

/* m + a b^T */
INLINE matrix add_outer(matrix m, wide3 a, wide3 b) {
    return (matrix){add_scaled(m.x, a, b.x), add_scaled(m.y, a, b.y), add_scaled(m.z, a, b.z)};
}

/* s + a b^T, where a and b are parallel */
INLINE symmetric add_square(symmetric s, wide3 a, wide3 b) {
    return (symmetric){s.xx + a.x * b.x, s.yy + a.y * b.y, s.zz + a.z * b.z,
                       s.yz + a.y * b.z, s.zx + a.z * b.x, s.xy + a.x * b.y};
}

INLINE symmetric diagonal(wide value) {
    return (symmetric){value, value, value, splat(0), splat(0), splat(0)};
}

INLINE matrix expand(symmetric s) {
    return (matrix){{s.xx, s.xy, s.zx}, {s.xy, s.yy, s.yz}, {s.zx, s.yz, s.zz}};
}

/* The inverse times the determinant. */
INLINE symmetric adjugate(symmetric s) {
    return (symmetric){s.yy * s.zz - s.yz * s.yz, s.zz * s.xx - s.zx * s.zx,
                       s.xx * s.yy - s.xy * s.xy, s.zx * s.xy - s.xx * s.yz,
                       s.xy * s.yz - s.yy * s.zx, s.yz * s.zx - s.zz * s.xy};
}

INLINE wide determinant(symmetric s, symmetric its_adjugate) {
    return dot(expand(s).x, expand(its_adjugate).x);
}

/* The symmetric part of R^T F, less the identity. */
INLINE symmetric strain_of(matrix f, matrix r) {
    return (symmetric){dot(r.x, f.x) - 1.0f,
                       dot(r.y, f.y) - 1.0f,
                       dot(r.z, f.z) - 1.0f,
                       0.5f * (dot(r.y, f.z) + dot(r.z, f.y)),
                       0.5f * (dot(r.z, f.x) + dot(r.x, f.z)),
                       0.5f * (dot(r.x, f.y) + dot(r.y, f.x))};
}

/* Of a unit quaternion. */
INLINE matrix rotation_matrix(wide4 q) {
    wide3 v = q.xyz, twice = add(v, v), w = scale(twice, q.w);
    wide xx = v.x * twice.x, yy = v.y * twice.y, zz = v.z * twice.z;
    wide yz = v.y * twice.z, zx = v.z * twice.x, xy = v.x * twice.y;
    return (matrix){{1.0f - (yy + zz), xy + w.z, zx - w.y},
                    {xy - w.z, 1.0f - (zz + xx), yz + w.x},
                    {zx + w.y, yz - w.x, 1.0f - (xx + yy)}};
}

#endif
