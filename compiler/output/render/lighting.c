#include "output/render/lighting.h"

#include "base/table.h"

#define LIGHTEST_LIQUID 100 /* kg/m^3: thinner "water" is air, and is not drawn */

enum { MOTE_LAYERS = 3 };

/* The nearest of 1, 2 and 5 times a power of ten, so that the floor serves as a ruler. */
static double round_length(double size) {
    double decade = pow(10, floor(log10(size))), digit = size / decade;
    return decade * (digit < 1.4 ? 1 : digit < 3.2 ? 2 : digit < 7 ? 5 : 10);
}

static void choose_colors(lighting *l) {
    bool deep = l->is_submerged;
    l->top = linear_color(deep ? 0x1d6a96 : 0xdfe4ec);
    l->bottom = linear_color(deep ? 0x06142e : 0xf1efea);
    l->floor = linear_color(deep ? 0x2c5468 : 0xece7de);
    l->sky_light = deep ? xyz(0.30, 0.40, 0.52) : xyz(0.36, 0.39, 0.45);
    l->bounce_light = deep ? xyz(0.16, 0.15, 0.30) : xyz(0.24, 0.20, 0.17);
    l->rim_light = deep ? xyz(0.30, 0.48, 0.70) : xyz(0.16, 0.17, 0.19);
    l->water = linear_color(0x4f9cc4);
}

lighting light_stage(arena *memory, const stage *s, const camera *view,
                     const kn_scene_info *scene) {
    double width = view->range * view->width / view->focal; /* m that the picture spans */
    bool has_liquid = scene->has_water && scene->water_density >= LIGHTEST_LIQUID;
    lighting l = {view, scene, .is_submerged = has_liquid && scene->water_level > view->eye.y,
                  .tile = round_length(width / 9)};
    l.has_waterline = has_liquid && !l.is_submerged;
    choose_colors(&l);
    vec up = unit_axis(1), behind = cross(view->right, up);
    l.key = normalize(add(up, add_scaled(scale(view->right, -0.75), behind, 0.1)));
    l.fill = normalize(add_scaled(scale(view->right, 0.8), view->forward, -0.6));
    l.on_bodies = cast_shadow(memory, s, l.key, view->width > 700 ? 768 : 448, 0);
    if (!scene->has_ground) return l;
    l.on_floor = cast_shadow(memory, s, l.key, 256, 2);
    l.contact = cast_contact_shadow(memory, s, scene->ground_height, 0.03 * width);
    return l;
}

static double power_of_two(double base, int doublings) {
    while (doublings-- > 0) base *= base;
    return base;
}

/* For a point seen from above the surface. */
static vec through_water(const lighting *l, vec color, double height) {
    if (!l->has_waterline || height >= l->scene->water_level) return color;
    return mix(color, l->water,
               0.85 - 0.45 * exp((height - l->scene->water_level) / (2 * l->tile)));
}

vec shade_flesh(const lighting *l, const stage_vertex *point) {
    vec n = point->normal, to_eye = normalize(sub(l->view->eye, point->place)),
        color = point->color;
    double facing = dot(n, l->key),
           lit = facing > -0.4 ? light_at(&l->on_bodies, point->place, n) : 0;
    double direct = greater(facing, 0) * lit;
    /* Light that has gone through flesh comes out past the shadow's edge, deeper in colour. */
    double scattered = power_of_two(greater(facing + 0.6, 0) / 1.6, 1) * (0.35 + 0.65 * lit);
    vec light = mix(l->bounce_light, l->sky_light, 0.5 + 0.5 * n.y);
    if (l->scene->has_ground) {
        double nearness =
            exp(-greater(point->place.y - l->scene->ground_height, 0) / (0.25 * l->tile));
        light = scale(light, 1 - 0.5 * nearness * (0.6 - 0.4 * n.y));
    }
    light = add_scaled(light, xyz(1, 0.95, 0.86), 0.58 * direct);
    light = add_scaled(light, mix(color, all(1), 0.25), 0.30 * scattered);
    light = add_scaled(light, xyz(0.8, 0.88, 1), 0.14 * greater(dot(n, l->fill), 0));

    double glint = greater(dot(n, normalize(add(l->key, to_eye))), 0);
    double gloss =
        ((point->is_matt ? 0 : 0.28) * power_of_two(glint, 7) + 0.05 * power_of_two(glint, 4)) *
        lit;
    double edge = clamp(1 - dot(n, to_eye), 0, 1);
    vec shaded =
        add_scaled(times(color, light), l->rim_light, edge * edge * edge * (0.7 + 0.3 * n.y));
    return through_water(l, add(shaded, all(gloss)), point->place.y);
}

/* The mean over `width` of a wave that is 1 and -1 by turns, each for one unit. */
static double square_wave(double at, double width) {
    double ends[2] = {at - width / 2, at + width / 2};
    for (int i = 0; i < 2; i++) ends[i] = fabs(ends[i] - 2 * floor(ends[i] / 2) - 1);
    return (ends[1] - ends[0]) / width;
}

static vec shade_floor(const lighting *l, vec point, vec direction, vec far) {
    double reach = distance(point, l->view->eye);
    double blur = reach / l->view->focal / l->tile / sqrt(fabs(normalize(direction).y));
    double check = square_wave(point.x / l->tile, blur) * square_wave(point.z / l->tile, blur);
    vec color = scale(l->floor, 0.965 + 0.035 * check);
    color = times(color, mix(all(1), xyz(0.50, 0.52, 0.60), cover_at(&l->on_floor, point)));
    color = scale(color, 1 - 0.55 * cover_at(&l->contact, point));
    double haze = greater(reach / l->view->range - 1.05, 0);
    return mix(far, through_water(l, color, point.y), exp(-1.5 * haze * haze));
}

/* Specks that hang in the water, on a few sheets behind the stage: they show a moving camera. */
static double motes(const lighting *l, vec direction) {
    const camera *c = l->view;
    double glow = 0;
    for (int layer = 0; layer < MOTE_LAYERS; layer++) {
        double reach = c->range * (1.1 + 0.45 * layer),
               side = 0.11 * c->range * c->height / c->focal * (1.3 + 0.3 * layer);
        vec point = add_scaled(c->eye, direction, reach);
        double u = dot(point, c->right) / side, v = dot(point, c->up) / side;
        if (!(fabs(u) + fabs(v) < 1e15)) continue;
        uint64_t dice = scramble(scramble((uint64_t)(int64_t)floor(u) + 977 * (uint64_t)layer) +
                                 (uint64_t)(int64_t)floor(v));
        double du = u - floor(u) - (0.1 + 0.8 * (double)(dice & 255) / 255);
        double dv = v - floor(v) - (0.1 + 0.8 * (double)(dice >> 8 & 255) / 255);
        double radius = greater(0.02, 1.3 * reach / c->focal / side),
               within = 1 - (du * du + dv * dv) / (radius * radius);
        if (within > 0) glow += within * within * (double)(dice >> 16 & 255) / 255 / (1 + layer);
    }
    return glow;
}

vec shade_backdrop(const lighting *l, double x, double y) {
    vec direction = ray_through(l->view, x, y), eye = l->view->eye;
    double height = 1 - y / l->view->height, aside = x / l->view->width - 0.4;
    vec far =
        mix(l->bottom, l->top, height * height * (1 - (l->is_submerged ? 1.2 * aside * aside : 0)));
    double to_floor = (l->scene->ground_height - eye.y) / direction.y;
    if (l->scene->has_ground && direction.y < -1e-6 && to_floor > 0)
        far = shade_floor(l, add_scaled(eye, direction, to_floor), direction, far);
    if (l->has_waterline && direction.y < -1e-6 &&
        !(l->scene->has_ground && l->scene->ground_height > l->scene->water_level))
        far = mix(far, l->water, l->scene->has_ground ? 0.3 : 0.8);
    return l->is_submerged ? add_scaled(far, xyz(0.20, 0.30, 0.36), motes(l, direction)) : far;
}
