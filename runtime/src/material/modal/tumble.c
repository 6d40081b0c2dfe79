/* A free rigid body. Its motion is split into a turn about its angular momentum, and turns about
 * its first and last axes. That keeps the momentum, and is exact at any step for a body with two
 * equal inertias. */
#include "material/modal/modal.h"

#define LARGEST_ANGLE 0.05 /* radians in one piece, where it is not exact */

enum { MOST_PIECES = 1 << 16 };

static void to_own_axes(const float frame[4], const double vector[3], double result[3]) {
    kn_rotate((const float[]){frame[0], frame[1], frame[2], -frame[3]}, vector, result);
}

void kn_modal_apply_inertia(const kn_body *body, int power, double vector[3]) {
    const kn_stored_modal *stored = body->model->data.modal.at;
    float frame[4];
    double own[3];
    kn_compose(kn_modal_of(body)->rotation, stored->axes, frame);
    to_own_axes(frame, vector, own);
    for (int i = 0; i < 3; i++)
        own[i] = power > 0 ? own[i] * stored->inertia[i] : own[i] / stored->inertia[i];
    kn_rotate(frame, own, vector);
}

static void rotate_about_own(float frame[4], const double momentum[3], int axis, double factor) {
    double own[3];
    to_own_axes(frame, momentum, own);
    kn_rotate_about_axis(frame, axis, factor * own[axis]);
}

void kn_modal_tumble(kn_body *body, double seconds) {
    const kn_stored_modal *stored = body->model->data.modal.at;
    const double *momentum = kn_modal_of(body)->angular_momentum;
    double size =
        kn_sqrt(momentum[0] * momentum[0] + momentum[1] * momentum[1] + momentum[2] * momentum[2]);
    if (!(size > 0)) return;

    double middle = seconds / stored->inertia[1], first = seconds / stored->inertia[0] - middle,
           last = middle - seconds / stored->inertia[2];
    double wanted =
        size * first > 1e-5 && size * last > 1e-5 ? size * (first + last) / LARGEST_ANGLE : 0;
    int pieces = wanted < MOST_PIECES ? 1 + (int)wanted : MOST_PIECES;
    float frame[4], whole[4], rotated[4];
    kn_compose(kn_modal_of(body)->rotation, stored->axes, frame);
    for (int i = 0; i < pieces; i++) {
        rotate_about_own(frame, momentum, 0, first / pieces / 2);
        rotate_about_own(frame, momentum, 2, -last / pieces);
        rotate_about_own(frame, momentum, 0, first / pieces / 2);
    }

    kn_circle half = kn_cos_sin(size * middle / 2);
    for (int i = 0; i < 3; i++) whole[i] = (float)(half.sin * momentum[i] / size);
    whole[3] = (float)half.cos;
    kn_compose(whole, frame, rotated);
    kn_compose(rotated,
               (const float[]){stored->axes[0], stored->axes[1], stored->axes[2], -stored->axes[3]},
               kn_modal_of(body)->rotation);
    kn_normalize_rotation(kn_modal_of(body)->rotation);
}
