/* Texels keep their size and their places in the world, so the shadow of what stands still does
 * too. */
#include "output/render/shadow.h"

#include <string.h>

enum {
    BLUR = 2,                    /* the radius of a cover's blur, which is done twice */
    MARGIN = 2 * (2 * BLUR + 2), /* texels round the stage, into which that spreads */
    LONGEST_SIDE = 1536,         /* texels: 9 MB */
    TAPS = 4                     /* texels each way that soften an edge */
};

static inline vec turn_to_map(const shadow *s, vec v) {
    return xyz(dot(v, s->axes[0]), dot(v, s->axes[1]), dot(v, s->axes[2]));
}

/* Leaves out what lies wholly further from the light than `farthest`, along `to_light`. */
static shadow look_along(arena *memory, const stage *st, vec to_light, double texel,
                         double farthest) {
    shadow s = {.axes = {any_perpendicular(to_light), all(0), to_light}, .texel = texel};
    s.axes[1] = cross(to_light, s.axes[0]);
    vec *places = NEW(memory, vec, st->vertices.count);
    box seen = st->vertices.count ? empty_box() : (box){all(0), all(0)};
    for (uint32_t i = 0; i < st->vertices.count; i++)
        seen = box_with(seen, places[i] = turn_to_map(&s, st->vertices.at[i].place));
    double longest = greater(box_size(seen).x, box_size(seen).y);
    s.texel *= exp2(greater(ceil(log2(longest / (texel * LONGEST_SIDE))), 0));
    vec corner; /* in texels, and even, as a cover has one for two */
    for (int i = 0; i < 3; i++) {
        corner.at[i] = 2 * floor(seen.low.at[i] / (2 * s.texel)) - MARGIN;
        s.origin = add_scaled(s.origin, s.axes[i], corner.at[i] * s.texel);
        s.axes[i] = scale(s.axes[i], 1 / s.texel);
    }
    for (uint32_t i = 0; i < st->vertices.count; i++)
        places[i] = sub(scale(places[i], 1 / s.texel), corner);
    vec size = add(sub(scale(seen.high, 1 / s.texel), corner), all(MARGIN + 2));
    s.map.width = 2 * (int)clamp(size.x / 2, MARGIN, LONGEST_SIDE);
    s.map.height = 2 * (int)clamp(size.y / 2, MARGIN, LONGEST_SIDE);
    s.map.nearness = NEW(memory, float, (size_t)s.map.width *s.map.height);
    farthest = farthest / s.texel - corner.z;
    for (uint32_t i = 0; i < st->triangles.count; i++) {
        const uint32_t *t = st->triangles.at[i].corner;
        if (!st->triangles.at[i].is_ink &&
            greater(places[t[0]].z, greater(places[t[1]].z, places[t[2]].z)) > farthest)
            fill_triangle(&s.map, i, t, places);
    }
    arena_release(memory, places);
    return s;
}

shadow cast_shadow(arena *memory, const stage *st, vec to_light, double texel) {
    return look_along(memory, st, to_light, texel, -INFINITY);
}

/* The mean of the values `stride` apart round each. The margins are empty. */
static void blur(const float *restrict from, float *restrict to, size_t count, size_t stride) {
    for (size_t i = BLUR * stride; i + BLUR * stride < count; i++) {
        float sum = from[i];
        for (size_t k = 1; k <= BLUR; k++) sum += from[i - k * stride] + from[i + k * stride];
        to[i] = sum * (1.0f / (2 * BLUR + 1));
    }
}

/* What is `height` texels above the floor covers by (1 - height * fade)^3. */
static void make_cover(arena *memory, shadow *s, float floor, float fade) {
    size_t width = (size_t)s->map.width / 2, count = width * s->map.height / 2;
    s->cover = NEW(memory, float, count);
    for (int y = 0; y < s->map.height; y++)
        for (int x = 0; x < s->map.width; x++) {
            float nearness = s->map.nearness[(size_t)y * s->map.width + x];
            if (nearness == 0) continue;
            float left = 1 - fade * (nearness < floor ? floor - nearness : 0);
            if (left > 0) s->cover[y / 2 * width + x / 2] += 0.25f * left * left * left;
        }
    float *between = NEW(memory, float, count);
    for (int round = 0; round < 2; round++) {
        blur(s->cover, between, count, 1);
        blur(between, s->cover, count, width);
    }
    arena_release(memory, between);
}

void spread_cover(arena *memory, shadow *s) {
    make_cover(memory, s, 0, 0);
}

shadow cast_contact_shadow(arena *memory, const stage *st, double texel, double floor,
                           double reach) {
    shadow s = look_along(memory, st, xyz(0, -1, 0), texel, -floor - reach);
    make_cover(memory, &s, as_float((s.origin.y - floor) / s.texel), (float)(s.texel / reach));
    return s;
}

/* Compares depths under a tent. The point is lifted clear of its own surface's texels. */
float light_at(const shadow *s, vec point, vec normal) {
    vec at = turn_to_map(s, add_scaled(sub(point, s->origin), normal, 2.5 * s->texel));
    if (!(at.x >= TAPS && at.y >= TAPS && at.x < s->map.width - TAPS &&
          at.y < s->map.height - TAPS))
        return 1;
    const float fading = 5; /* texels of depth over which a shadow comes in */
    int left = (int)(at.x - 1.5), top = (int)(at.y - 1.5);
    float u = (float)(at.x - 1.5 - left), v = (float)(at.y - 1.5 - top), own = (float)at.z + 1;
    const float down[TAPS] = {1 - v, 2 - v, 1 + v, v};
    float hidden[TAPS] = {0};
    const float *row = s->map.nearness + (size_t)top * s->map.width + left;
    for (int y = 0; y < TAPS; y++, row += s->map.width)
        for (int x = 0; x < TAPS; x++) {
            float depth = row[x] - own; /* twice this, clamped, with no branch */
            hidden[x] += down[y] * (fabsf(depth) - fabsf(depth - fading) + fading);
        }
    float sum = (1 - u) * hidden[0] + (2 - u) * hidden[1] + (1 + u) * hidden[2] + u * hidden[3];
    return 1 - sum * (1 / (2 * fading * TAPS * TAPS));
}

void read_cover(const shadow *s, vec start, vec step, int count, float *covers) {
    vec from = sub(scale(turn_to_map(s, sub(start, s->origin)), 0.5), all(0.5)),
        by = scale(turn_to_map(s, step), 0.5);
    const int sides[2] = {s->map.width / 2, s->map.height / 2};
    double first = 0, end = count;
    for (int k = 0; k < 2; k++) { /* half a texel inside, which rounding cannot cross */
        double rate = fabs(by.at[k]) > 1e-12 ? by.at[k] : 1e-12;
        double a = (0.5 - from.at[k]) / rate, b = (sides[k] - 1.5 - from.at[k]) / rate;
        first = greater(first, lesser(a, b));
        end = lesser(end, greater(a, b));
    }
    memset(covers, 0, (size_t)count * sizeof *covers);
    if (!(first < end)) return;
    for (int i = (int)ceil(first); i < (int)end; i++) {
        float x = (float)(from.x + i * by.x), y = (float)(from.y + i * by.y);
        const float *top = s->cover + (size_t)(int)y * sides[0] + (int)x, *bottom = top + sides[0];
        float u = x - (float)(int)x, upper = top[0] + u * (top[1] - top[0]);
        covers[i] = upper + (y - (float)(int)y) * (bottom[0] + u * (bottom[1] - bottom[0]) - upper);
    }
}
