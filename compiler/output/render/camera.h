/* A camera that keeps a whole run in view. */
#ifndef RENDER_CAMERA_H
#define RENDER_CAMERA_H

#include "base/arena.h"
#include "base/vec.h"
#include "output/actor.h"
#include "output/render/reel.h"

typedef struct camera {
    vec eye, right, up, forward;
    double focal; /* pixels for each unit of sideways over forward distance */
    double range; /* m from the eye to the middle of the action */
    int width, height;
} camera;

/* x and y in pixels from the top left; z is 1 over the distance ahead. */
static inline vec project(const camera *c, vec point) {
    vec offset = sub(point, c->eye);
    double nearness = 1 / dot(offset, c->forward), zoom = c->focal * nearness;
    return xyz(c->width / 2.0 + zoom * dot(offset, c->right),
               c->height / 2.0 - zoom * dot(offset, c->up), nearness);
}

/* Through a place in the picture; it goes one unit forward. */
static inline vec ray_through(const camera *c, double x, double y) {
    return add_scaled(add_scaled(c->forward, c->right, (x - c->width / 2.0) / c->focal), c->up,
                      (c->height / 2.0 - y) / c->focal);
}

/* Plays the run through, and gives a camera for each frame. */
camera *plan_cameras(arena *memory, reel *run);

#endif
