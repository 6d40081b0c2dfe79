/* The camera never rolls, so a row of pixels meets the floor along a line at one depth. Haze, blur
 * and water are worked out once for the row. */
#include "output/render/backdrop.h"

#include "base/table.h"

enum { MOTE_LAYERS = 3 };

static radiance radiance_of(vec color) {
    return (radiance){(float)color.x, (float)color.y, (float)color.z};
}

static inline radiance add_light(radiance a, radiance b, float factor) {
    return a + factor * b;
}

/* From 1 down to 0 and back, every two units. `at` is above 0. */
static inline float zigzag(float at) {
    return fabsf(at - 2 * (float)(int)(0.5f * at) - 1);
}

/* The mean over `width`, or 1 / `sharpness`, of a wave that is 1 and -1 by turns, each for one
 * unit. It is raised a little and clamped, with no branch, as rounding would speckle the squares.
 */
static inline float square_wave(float at, float width, float sharpness) {
    float mean = 1.01f * sharpness * (zigzag(at + width) - zigzag(at));
    return 0.5f * (fabsf(mean + 1) - fabsf(mean - 1));
}

/* Darkens `shades`, in whole groups of LANES, by the floor's squares. */
static void add_squares(const lighting *l, vec start, vec step, double slant, float *shades) {
    int width = l->view->width;
    vec by = scale(step, 1 / l->tile);
    double blur = length(by) / sqrt(slant), lead = 2 * ceil(length(by) * (width + LANES));
    if (!(blur < 2)) return; /* a pixel that spans two squares sees their mean */
    float from[2], rate[2] = {(float)by.x, (float)by.z}, sharpness = (float)(1 / blur);
    for (size_t k = 0; k < 2; k++) {
        double at = start.at[2 * k] / l->tile - blur / 2;
        from[k] = (float)(at - 2 * floor(at / 2) + lead);
    }
    for (int x = 0; x < width; x += LANES, shades += LANES)
        for (int k = 0; k < LANES; k++) {
            float at = (float)(x + k);
            shades[k] *= 1 + 0.036f * square_wave(from[0] + at * rate[0], (float)blur, sharpness) *
                                 square_wave(from[1] + at * rate[1], (float)blur, sharpness);
        }
}

/* Adds the floor's share of each pixel. The row meets it from `start` on, by `step`. */
static void add_floor(const lighting *l, vec start, vec step, double slant, vec color,
                      radiance *row, float *scratch) {
    int width = l->view->width;
    float *cast = scratch, *shades = scratch + width;
    read_cover(&l->from_key, start, step, width, cast);
    read_cover(&l->contact, start, step, width, shades);
    for (int x = 0; x < width; x += LANES)
        for (int k = 0; k < LANES; k++) shades[x + k] = 0.965f - 0.53f * shades[x + k];
    add_squares(l, start, step, slant, shades);
    radiance lit = radiance_of(color), lost = radiance_of(times(color, xyz(0.50, 0.48, 0.40)));
    for (int x = 0; x < width; x++)
        row[x] = add_light(row[x], add_light(lit, lost, -cast[x]), shades[x]);
}

/* Specks that hang in the water, on a sheet behind the stage: they show a moving camera. */
static void add_motes(const lighting *l, int layer, vec direction, radiance *row) {
    const camera *c = l->view;
    double reach = c->range * (1.1 + 0.45 * layer),
           side = 0.11 * c->range * c->height / c->focal * (1.3 + 0.3 * layer);
    vec point = add_scaled(c->eye, direction, reach);
    double u = dot(point, c->right) / side, v = dot(point, c->up) / side,
           step = reach / c->focal / side, radius = greater(0.02, 1.3 * step);
    if (!(fabs(u) + fabs(v) < 1e15 && step > 0 && step < 1)) return;
    for (int64_t cell = (int64_t)floor(u); (double)cell < u + step * c->width; cell++) {
        uint64_t dice = scramble(scramble((uint64_t)cell + 977 * (uint64_t)layer) +
                                 (uint64_t)(int64_t)floor(v));
        double middle = (double)cell - u + 0.1 + 0.8 * (double)(dice & 255) / 255,
               dv = v - floor(v) - (0.1 + 0.8 * (double)(dice >> 8 & 255) / 255),
               glow = (double)(dice >> 16 & 255) / 255 / (1 + layer);
        if (fabs(dv) >= radius) continue;
        int end = (int)clamp((middle + radius) / step + 1, 0, c->width);
        for (int x = (int)clamp((middle - radius) / step, 0, c->width); x < end; x++) {
            double du = x * step - middle,
                   within = greater(1 - (du * du + dv * dv) / (radius * radius), 0);
            row[x] =
                add_light(row[x], (radiance){0.20f, 0.30f, 0.36f}, (float)(within * within * glow));
        }
    }
}

void shade_backdrop(const lighting *l, int y, radiance *row, float *scratch) {
    const camera *c = l->view;
    const kn_scene_info *scene = l->scene;
    vec direction = ray_through(c, 0.5, y + 0.5), ahead = ray_through(c, c->width / 2.0, y + 0.5);
    bool looks_down = direction.y < -1e-6;
    double depth = (scene->ground_height - c->eye.y) / direction.y,
           haze = greater(depth * length(ahead) / c->range - 1.05, 0);
    double floor = scene->has_ground && looks_down && depth > 0 ? exp(-1.5 * haze * haze) : 0;
    double sunk = murk_at(l, scene->ground_height), water = 0;
    if (l->has_waterline && looks_down &&
        !(scene->has_ground && scene->ground_height > scene->water_level))
        water = scene->has_ground ? 0.3 : 0.8;

    double height = 1 - (y + 0.5) / c->height, sky = (1 - floor) * (1 - water);
    radiance base = radiance_of(
                 add_scaled(scale(l->bottom, sky), l->water, water + (1 - water) * floor * sunk)),
             glow = radiance_of(scale(sub(l->top, l->bottom), sky * height * height));
    float dimming = l->is_submerged ? 1.2f : 0, step = 1 / (float)c->width;
    for (int x = 0; x < c->width; x++) {
        float aside = (float)x * step - 0.4f;
        row[x] = add_light(base, glow, 1 - dimming * aside * aside);
    }
    if (floor > 1e-6)
        add_floor(l, add_scaled(c->eye, direction, depth), scale(c->right, depth / c->focal),
                  -normalize(ahead).y, scale(l->floor, floor * (1 - water) * (1 - sunk)), row,
                  scratch);
    for (int layer = 0; layer < MOTE_LAYERS && l->is_submerged; layer++)
        add_motes(l, layer, direction, row);
}
