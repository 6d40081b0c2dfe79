#include "output/render/lighting.h"

#define LIGHTEST_LIQUID 100 /* kg/m^3: thinner "water" is air, and is not drawn */

/* Across the picture. An edge is soft by a few texels, so they set how soft. A large picture has
 * more for its key light, so that none shows. */
enum { KEY_TEXELS = 440, CONTACT_TEXELS = 300, SKY_TEXELS = 280 };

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

/* Metres across the picture, at the action. */
static double span_of(const camera *view) {
    return view->range * view->width / view->focal;
}

lighting place_lights(const camera *view, const kn_scene_info *scene) {
    bool has_liquid = scene->has_water && scene->water_density >= LIGHTEST_LIQUID;
    lighting l = {view, scene, .is_submerged = has_liquid && scene->water_level > view->eye.y,
                  .tile = round_length(span_of(view) / 9)};
    l.has_waterline = has_liquid && !l.is_submerged;
    choose_colors(&l);
    vec up = unit_axis(1), to_viewer = cross(view->right, up);
    l.key = normalize(add(up, add_scaled(scale(view->right, -0.75), to_viewer, 0.45)));
    l.fill = normalize(add_scaled(scale(view->right, 0.8), view->forward, -0.6));
    return l;
}

void cast_key_shadow(arena *memory, lighting *l, const stage *s) {
    l->from_key = cast_shadow(memory, s, l->key,
                              span_of(l->view) / greater(KEY_TEXELS, 0.8 * l->view->width));
    if (l->scene->has_ground) spread_cover(memory, &l->from_key);
}

void cast_floor_shadow(arena *memory, lighting *l, const stage *s) {
    if (!l->scene->has_ground) return;
    l->contact = cast_contact_shadow(memory, s, span_of(l->view) / CONTACT_TEXELS,
                                     l->scene->ground_height, 0.1 * span_of(l->view));
}

/* A spiral spreads them evenly over the sky, but for the part near the horizon that gives little.
 */
void cast_sky_shadow(arena *memory, lighting *l, const stage *s, int index) {
    const double golden_angle = PI * (3 - sqrt(5));
    double height = 1 - 0.9 * (index + 0.5) / SKY_LIGHTS, out = sqrt(1 - height * height);
    l->from_sky[index] = cast_shadow(
        memory, s, xyz(out * cos(golden_angle * index), height, out * sin(golden_angle * index)),
        span_of(l->view) / SKY_TEXELS);
}

/* The share of the sky that a point would face, were nothing in the way, which it does see. */
static double openness_at(const lighting *l, const stage_vertex *point) {
    double whole = 1, seen = 1; /* as if of one more light, for what faces none */
    for (const shadow *s = l->from_sky; s < l->from_sky + SKY_LIGHTS; s++) {
        double facing = dot(point->normal, s->axes[2]) * s->texel;
        if (facing <= 0) continue;
        whole += facing;
        seen += facing * light_at(s, point->place, point->normal);
    }
    return seen / whole;
}

static double power_of_two(double base, int doublings) {
    while (doublings-- > 0) base *= base;
    return base;
}

double murk_at(const lighting *l, double height) {
    if (!l->has_waterline || height >= l->scene->water_level) return 0;
    return 0.85 - 0.45 * exp((height - l->scene->water_level) / (2 * l->tile));
}

vec shade_flesh(const lighting *l, const stage_vertex *point) {
    vec n = point->normal, to_eye = normalize(sub(l->view->eye, point->place)),
        color = point->color;
    double facing = dot(n, l->key),
           lit = facing > -0.4 ? light_at(&l->from_key, point->place, n) : 0;
    double direct = greater(facing, 0) * lit;
    /* Light that has gone through flesh comes out past the shadow's edge, deeper in colour. */
    double scattered = power_of_two(greater(facing + 0.6, 0) / 1.6, 1) * (0.35 + 0.65 * lit);
    vec light = mix(l->bounce_light, l->sky_light, 0.5 + 0.5 * n.y);
    if (l->scene->has_ground) {
        double nearness =
            power_of_two(clamp(1 - (point->place.y - l->scene->ground_height) / l->tile, 0, 1), 2);
        light = scale(light, 1 - 0.5 * nearness * (0.6 - 0.4 * n.y));
    }
    light = add_scaled(light, mix(color, all(1), 0.25), 0.30 * scattered);
    light = add_scaled(light, xyz(0.8, 0.88, 1), 0.14 * greater(dot(n, l->fill), 0));
    /* Where the sky is hidden, light comes off the surface nearby instead, in its colour. */
    double open = l->from_sky->texel > 0 ? openness_at(l, point) : 1;
    light = times(light, mix(scale(color, 0.35), all(1), open));
    light = add_scaled(light, xyz(1, 0.95, 0.86), 0.58 * direct);

    double glint = greater(dot(n, normalize(add(l->key, to_eye))), 0);
    double gloss =
        ((point->is_matt ? 0 : 0.28) * power_of_two(glint, 7) + 0.05 * power_of_two(glint, 4)) *
        lit;
    double edge = clamp(1 - dot(n, to_eye), 0, 1);
    vec shaded = add_scaled(times(color, light), l->rim_light,
                            open * edge * edge * edge * (0.7 + 0.3 * n.y));
    return mix(add(shaded, all(gloss)), l->water, murk_at(l, point->place.y));
}
