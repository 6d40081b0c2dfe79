#include "geometry/deform.h"

static double height_of(const deformer *d, vec point) {
    return dot(sub(point, d->base), d->axis);
}

static double share_at(const deformer *d, vec point) {
    return clamp(height_of(d, point) / d->length, 0, 1);
}

static double sinc(double x) {
    return x == 0 ? 1 : sin(x) / x;
}

vec bend(const deformer *d, vec point) {
    double arc = share_at(d, point) * d->length, angle = share_at(d, point) * d->amount;
    vec hinge = cross(d->axis, d->toward), straight = add_scaled(d->base, d->axis, arc);
    vec chord = rotate(quat_from_rotation_vector(scale(hinge, angle / 2)),
                       scale(d->axis, arc * sinc(angle / 2)));
    return add(add(d->base, chord),
               rotate(quat_from_rotation_vector(scale(hinge, angle)), sub(point, straight)));
}

vec twist(const deformer *d, vec point) {
    return add(d->base,
               rotate(quat_from_rotation_vector(scale(d->axis, share_at(d, point) * d->amount)),
                      sub(point, d->base)));
}

static vec widen(const deformer *d, vec point, double ratio) {
    return add_scaled(point, reject(sub(point, d->base), d->axis), ratio - 1);
}

vec squash(const deformer *d, vec point) {
    return add_scaled(widen(d, point, d->keeps_volume ? 1 / sqrt(d->amount) : 1), d->axis,
                      (d->amount - 1) * height_of(d, point));
}

vec taper(const deformer *d, vec point) {
    return widen(d, point, 1 + (d->amount - 1) * share_at(d, point));
}
