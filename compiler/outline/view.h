/* The plane that an outline is drawn in. */
#ifndef OUTLINE_VIEW_H
#define OUTLINE_VIEW_H

#include "base/vec.h"

typedef struct projection {
    vec origin;
    mat axes;        /* right, up, and towards the eye */
    double nearness; /* 1 over the distance to the eye; 0 without perspective */
} projection;

/* In degrees: from +Z towards +X, and above the horizon. */
static inline projection projection_from_angles(double azimuth, double elevation) {
    return (projection){all(0), rotation_matrix(quat_from_degrees(xyz(-elevation, azimuth, 0))), 0};
}

#define SIDE_NAMES "front, back, left, right, top, bottom"

/* Azimuth and elevation, in that order. */
static inline vec side_angles(int side) {
    static const double angles[][2] = {{0, 0}, {180, 0}, {-90, 0}, {90, 0}, {0, 90}, {0, -90}};
    return xyz(angles[side][0], angles[side][1], 0);
}

/* x and y in the plane, and z towards the eye. */
static inline vec project_point(const projection *s, vec point) {
    vec own = apply_transposed(&s->axes, sub(point, s->origin));
    double shrink = greater(1 - own.z * s->nearness, 1e-3);
    return xyz(own.x / shrink, own.y / shrink, own.z);
}

static inline vec unproject_point(const projection *s, vec seen) {
    double shrink = greater(1 - seen.z * s->nearness, 1e-3);
    return add(s->origin, apply(&s->axes, xyz(seen.x * shrink, seen.y * shrink, seen.z)));
}

#endif
