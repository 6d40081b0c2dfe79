#include "output/render/camera.h"

#define HALF_VIEW 0.23 /* the tangent of half the angle of view, up and down */
#define FILL 0.84      /* of the picture that the action may take */
#define STEADINESS 1.2 /* s before and after a frame, over which a following camera averages */
#define TOO_FAR 2.0    /* an automatic camera follows if it would otherwise be this much further */

/* The four sides of the view, then the near side. */
enum { SIDES = 5 };

/* A frame's bodies: how far they reach along each side's outward direction, and their middle. */
typedef struct extent {
    double reach[SIDES];
    vec middle;
} extent;

typedef struct framing {
    camera camera;
    vec outward[SIDES];
    double slope[2]; /* of the sides, across and up */
} framing;

static framing aim(const picture_options *options) {
    double azimuth = options->azimuth * PI / 180, elevation = options->elevation * PI / 180;
    camera c = {.width = options->width, .height = options->height};
    c.forward =
        xyz(-sin(azimuth) * cos(elevation), -sin(elevation), -cos(azimuth) * cos(elevation));
    c.right = xyz(cos(azimuth), 0, -sin(azimuth));
    c.up = cross(c.right, c.forward);
    c.focal = sqrt((double)c.width * c.height) / (2 * HALF_VIEW);
    framing f = {c, .slope = {FILL * c.width / (2 * c.focal), FILL * c.height / (2 * c.focal)}};
    for (int i = 0; i < 4; i++)
        f.outward[i] =
            add_scaled(scale(i < 2 ? c.right : c.up, i % 2 ? -1 : 1), c.forward, -f.slope[i / 2]);
    f.outward[4] = scale(c.forward, -1);
    return f;
}

static void take_in(const framing *f, extent *e, vec point) {
    for (int i = 0; i < SIDES; i++) e->reach[i] = greater(dot(point, f->outward[i]), e->reach[i]);
}

static extent measure(const framing *f, const run_plan *plan, kn_world *world) {
    extent e = {{-INFINITY, -INFINITY, -INFINITY, -INFINITY, -INFINITY}, all(0)};
    FOR_EACH_ACTOR(a, world, plan) {
        arena scratch = {0};
        vec center = read_center(&a);
        const float *places = read_vertices(&scratch, &a, center, NULL);
        for (const float *p = places; p < places + 3 * (size_t)a.info->vertex_count; p += 3)
            take_in(f, &e, add(center, vec_of(p)));
        e.middle = add_scaled(e.middle, center, 1.0 / (plan->end_body - plan->first_body));
        arena_free(&scratch);
    }
    for (uint32_t i = 0; !plan->body && kn_world_hand(world, i); i++)
        for (int joint = 0; joint < KN_JOINT_COUNT; joint++)
            take_in(f, &e, vec_of(kn_world_hand(world, i)->joints[joint]));
    return e;
}

/* A straight line fitted to the middles nearby, so that the camera glides while bodies pulse. */
static vec glide(const extent *extents, int64_t count, int64_t frame, int64_t window) {
    double weights = 0, offsets = 0, squares = 0;
    vec sum = all(0), moment = all(0);
    for (int64_t i = frame > window ? frame - window : 0; i < count && i <= frame + window; i++) {
        double t = (double)(i - frame) / (double)(window + 1), w = (1 - t * t) * (1 - t * t);
        vec offset = sub(extents[i].middle, extents[frame].middle);
        weights += w;
        offsets += w * t;
        squares += w * t * t;
        sum = add_scaled(sum, offset, w);
        moment = add_scaled(moment, offset, w * t);
    }
    squares += 1e-9;
    return add_scaled(extents[frame].middle, add_scaled(scale(sum, squares), moment, -offsets),
                      1 / (weights * squares - offsets * offsets));
}

/* Places a camera for each frame, at one offset from where each camera's `eye` starts. */
static void fit(const framing *f, const extent *extents, uint64_t count, camera *cameras) {
    double reach[SIDES], depth = 0;
    for (int side = 0; side < SIDES; side++) {
        reach[side] = -INFINITY;
        for (uint64_t i = 0; i < count; i++)
            reach[side] = greater(extents[i].reach[side] - dot(cameras[i].eye, f->outward[side]),
                                  reach[side]);
    }
    for (uint64_t i = 0; i < count; i++)
        depth += dot(sub(extents[i].middle, cameras[i].eye), f->camera.forward) / (double)count;
    double back = greater((reach[0] + reach[1]) / (2 * f->slope[0]),
                          (reach[2] + reach[3]) / (2 * f->slope[1]));
    back = greater(back, reach[4] + 0.5 * (reach[4] + depth) + 1e-9);
    vec offset =
        add(scale(f->camera.right, (reach[0] - reach[1]) / 2),
            add_scaled(scale(f->camera.up, (reach[2] - reach[3]) / 2), f->camera.forward, -back));
    for (uint64_t i = 0; i < count; i++) {
        cameras[i].eye = add(cameras[i].eye, offset);
        cameras[i].range = back + depth;
    }
}

/* The first keeps its range, and the rest keep their offsets from it. */
static void look_at(vec target, uint64_t count, camera *cameras) {
    vec shift = sub(target, add_scaled(cameras->eye, cameras->forward, cameras->range));
    for (uint64_t i = 0; i < count; i++) cameras[i].eye = add(cameras[i].eye, shift);
}

camera *plan_cameras(arena *memory, reel *run) {
    const run_plan *plan = run->player.plan;
    schedule frames = run->player.frames;
    framing f = aim(&plan->picture);
    extent *extents = NEW(memory, extent, frames.count);
    for (uint64_t i = 0; i < frames.count; i++) extents[i] = measure(&f, plan, reel_seek(run, i));
    player_report(&run->player);

    double seconds = kn_blob_scene(plan->world.blob)->step * (double)(frames.last - frames.first);
    int64_t window =
        (int64_t)lesser(STEADINESS * (double)frames.count / greater(seconds, 1e-9), 500);
    camera *fixed = NEW(memory, camera, frames.count),
           *following = NEW(memory, camera, frames.count);
    for (uint64_t i = 0; i < frames.count; i++) {
        fixed[i] = following[i] = f.camera;
        following[i].eye = glide(extents, (int64_t)frames.count, (int64_t)i, window);
    }
    fit(&f, extents, frames.count, fixed);
    fit(&f, extents, frames.count, following);
    const picture_options *asked = &plan->picture;
    bool follows = asked->camera == CAMERA_AUTO
                       ? !asked->has_target && fixed->range > TOO_FAR * following->range
                       : asked->camera == CAMERA_FOLLOW;
    camera *chosen = follows ? following : fixed;
    if (asked->has_target)
        look_at(xyz(asked->target[0], asked->target[1], asked->target[2]), frames.count, chosen);
    for (uint64_t i = 0; i < frames.count && asked->zoom > 0; i++) chosen[i].focal *= asked->zoom;
    return chosen;
}
