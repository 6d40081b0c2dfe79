#include "output/render/shadow.h"

enum { CONTACT_SIZE = 192, CONTACT_BLUR = 2 };

static vec to_map(const shadow *s, vec point) {
    vec offset = scale(sub(point, s->origin), 1 / s->texel);
    return xyz(dot(offset, s->axes[0]), dot(offset, s->axes[1]), dot(offset, s->axes[2]));
}

static shadow look_along(arena *memory, const stage *st, vec to_light, int size, int margin) {
    shadow s = {.axes = {any_perpendicular(to_light), all(0), to_light}, .texel = 1};
    s.axes[1] = cross(to_light, s.axes[0]);
    box seen = empty_box();
    for (uint32_t i = 0; i < st->vertices.count; i++)
        seen = box_with(seen, to_map(&s, st->vertices.at[i].place));
    s.texel = greater(length(box_size(seen)) / (size - 2 * margin), 1e-30);
    for (int i = 0; i < 3; i++)
        s.origin = add_scaled(s.origin, s.axes[i], seen.low.at[i] - margin * s.texel);
    vec *places = NEW(memory, vec, st->vertices.count);
    for (uint32_t i = 0; i < st->vertices.count; i++)
        places[i] = to_map(&s, st->vertices.at[i].place);
    s.map = new_raster(memory, size, size);
    s.cover = NEW(memory, float, (size_t)size *size);
    rasterize(&s.map, st, places, false);
    return s;
}

/* A running mean along each row, written out as a column. The margins are empty. */
static void blur_and_transpose(const float *from, float *to, int size, int radius) {
    for (int y = 0; y < size; y++) {
        const float *row = from + (size_t)y * size;
        float sum = 0;
        for (int x = 0; x < size; x++) {
            sum +=
                (x + radius < size ? row[x + radius] : 0) - (x > radius ? row[x - radius - 1] : 0);
            to[(size_t)x * size + y] = sum / (float)(2 * radius + 1);
        }
    }
}

static void blur_cover(arena *memory, shadow *s, int radius) {
    int size = s->map.width;
    float *transposed = NEW(memory, float, (size_t)size *size);
    for (int round = 0; round < 2; round++) {
        blur_and_transpose(s->cover, transposed, size, radius);
        blur_and_transpose(transposed, s->cover, size, radius);
    }
}

shadow cast_shadow(arena *memory, const stage *st, vec to_light, int size, int blur) {
    shadow s = look_along(memory, st, to_light, size, 2 * blur + 4);
    for (int i = 0; i < size * size && blur > 0; i++) s.cover[i] = s.map.nearness[i] > 0 ? 1 : 0;
    if (blur > 0) blur_cover(memory, &s, blur);
    return s;
}

shadow cast_contact_shadow(arena *memory, const stage *st, double floor, double reach) {
    shadow s = look_along(memory, st, xyz(0, -1, 0), CONTACT_SIZE, 2 * CONTACT_BLUR + 4);
    for (int i = 0; i < CONTACT_SIZE * CONTACT_SIZE; i++) {
        double height = s.origin.y - s.map.nearness[i] * s.texel - floor;
        s.cover[i] = s.map.nearness[i] > 0 ? (float)exp(-greater(height, 0) / reach) : 0;
    }
    blur_cover(memory, &s, CONTACT_BLUR);
    return s;
}

static bool is_well_inside(const shadow *s, vec at) {
    return at.x >= 3 && at.y >= 3 && at.x < s->map.width - 3 && at.y < s->map.height - 3;
}

/* Compares depths over five texels each way, under a tent. */
double light_at(const shadow *s, vec point, vec normal) {
    vec at = to_map(s, add_scaled(point, normal, 3 * s->texel));
    if (!is_well_inside(s, at)) return 1;
    double hidden = 0, total = 0;
    for (int y = (int)at.y - 2; y <= (int)at.y + 2; y++)
        for (int x = (int)at.x - 2; x <= (int)at.x + 2; x++) {
            double weight = (2.5 - fabs(x + 0.5 - at.x)) * (2.5 - fabs(y + 0.5 - at.y));
            hidden += weight * clamp((s->map.nearness[y * s->map.width + x] - at.z - 1) / 6, 0, 1);
            total += weight;
        }
    return 1 - hidden / total;
}

double cover_at(const shadow *s, vec point) {
    vec at = sub(to_map(s, point), all(0.5));
    if (!is_well_inside(s, at)) return 0;
    int x = (int)at.x, y = (int)at.y;
    const float *top = s->cover + (size_t)y * s->map.width + x, *bottom = top + s->map.width;
    double upper = top[0] + (at.x - x) * (top[1] - top[0]);
    return upper + (at.y - y) * (bottom[0] + (at.x - x) * (bottom[1] - bottom[0]) - upper);
}
