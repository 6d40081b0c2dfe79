#include "outline/mask.h"

mask new_mask(arena *memory, box bounds, int size, int border) {
    vec extent = box_size(bounds);
    mask m = {.pixel = greater(greater(extent.x, extent.y), 1e-30) / size};
    m.width = (int)(extent.x / m.pixel) + 1 + 2 * border;
    m.height = (int)(extent.y / m.pixel) + 1 + 2 * border;
    m.corner = add_scaled(box_center(bounds), xyz(m.width, m.height, 0), -m.pixel / 2);
    m.corner.z = 0;
    m.is_set = NEW(memory, bool, (size_t)m.width *m.height);
    return m;
}

static vec in_pixels(const mask *m, vec point) {
    return scale(xyz(point.x - m->corner.x, point.y - m->corner.y, 0), 1 / m->pixel);
}

bool is_set_at(const mask *m, vec point) {
    vec at = in_pixels(m, point);
    return at.x >= 0 && at.x < m->width && at.y >= 0 && at.y < m->height &&
           m->is_set[(int)at.y * m->width + (int)at.x];
}

static void cover_triangle(const mask *m, const vec corners[3]) {
    double low = lesser(corners[0].y, lesser(corners[1].y, corners[2].y)),
           high = greater(corners[0].y, greater(corners[1].y, corners[2].y));
    for (int row = (int)(low + 0.5); row + 0.5 <= high; row++) {
        double left = m->width, right = 0, y = row + 0.5;
        for (int k = 0; k < 3; k++) {
            vec a = corners[k], b = corners[(k + 1) % 3];
            if ((a.y > y) == (b.y > y)) continue;
            double x = a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
            left = lesser(left, x);
            right = greater(right, x);
        }
        for (int column = (int)(left + 0.499); column + 0.499 <= right; column++)
            m->is_set[row * m->width + column] = true;
    }
}

mask cover_triangles(arena *memory, const vec *points, const uint32_t *corners,
                     size_t triangle_count, int size) {
    box bounds = empty_box();
    for (size_t i = 0; i < 3 * triangle_count; i++) bounds = box_with(bounds, points[corners[i]]);
    mask m = new_mask(memory, triangle_count ? bounds : (box){0}, size, 2);
    for (const uint32_t *c = corners; c < corners + 3 * triangle_count; c += 3)
        cover_triangle(&m, (const vec[]){in_pixels(&m, points[c[0]]), in_pixels(&m, points[c[1]]),
                                         in_pixels(&m, points[c[2]])});
    return m;
}

void cover_outline(const mask *m, outline o) {
    if (o.count == 0) return;
    box bounds = outline_bounds(o);
    vec low = in_pixels(m, bounds.low), high = in_pixels(m, bounds.high);
    int left = (int)low.x, bottom = (int)low.y, width = (int)high.x - left + 3,
        height = (int)high.y - bottom + 1;
    arena scratch = {0};
    int *turns = NEW(&scratch, int, (size_t)width *height); /* how the winding number changes */
    for (uint32_t i = 0; i < o.count; i++) {
        vec a = in_pixels(m, o.at[i]), b = in_pixels(m, o.at[(i + 1) % o.count]);
        for (int row = (int)ceil(lesser(a.y, b.y) - 0.5); row + 0.5 < greater(a.y, b.y); row++) {
            double x = a.x + (b.x - a.x) * (row + 0.5 - a.y) / (b.y - a.y);
            turns[(row - bottom) * width + (int)(x + 0.5) - left] += a.y < b.y ? 1 : -1;
        }
    }
    for (int row = 0; row < height; row++)
        for (int column = 0, winding = 0; column < width; column++) {
            winding += turns[row * width + column];
            if (winding) m->is_set[(bottom + row) * m->width + left + column] = true;
        }
    arena_free(&scratch);
}

/* With round ends. */
void cover_line(const mask *m, vec from, vec to, double width) {
    vec a = in_pixels(m, from), b = in_pixels(m, to), ends[2] = {a, b};
    double radius = width / 2 / m->pixel;
    vec side = scale(normalize(cross(sub(b, a), unit_axis(2))), radius);
    cover_triangle(m, (const vec[]){add(a, side), sub(a, side), sub(b, side)});
    cover_triangle(m, (const vec[]){add(a, side), sub(b, side), add(b, side)});
    for (const vec *end = ends; end < ends + 2; end++)
        for (int row = (int)ceil(end->y - radius - 0.5); row + 0.5 < end->y + radius; row++) {
            double rise = row + 0.5 - end->y,
                   half = sqrt(greater(radius * radius - rise * rise, 0));
            for (int column = (int)(end->x - half + 0.5); column + 0.5 < end->x + half; column++)
                m->is_set[row * m->width + column] = true;
        }
}

/* Walks with set pixels on the left, from the lower edge of one, and notes the middle of each edge.
 */
static outline walk_round(arena *memory, const mask *m, int start, bool *is_walked) {
    const int steps[4] = {1, m->width, -1, -m->width};
    const vec outwards[4] = {xyz(0, -1, 0), xyz(1, 0, 0), xyz(0, 1, 0), xyz(-1, 0, 0)};
    outline rim = {0};
    int at = start, way = 0;
    do {
        int row = at / m->width, right = (way + 3) % 4;
        is_walked[at] |= way == 0;
        PUSH(memory, rim,
             add_scaled(m->corner,
                        add_scaled(xyz(at % m->width + 0.5, row + 0.5, 0), outwards[way], 0.5),
                        m->pixel));
        if (m->is_set[at + steps[way] + steps[right]]) {
            at += steps[way] + steps[right];
            way = right;
        } else if (m->is_set[at + steps[way]]) {
            at += steps[way];
        } else {
            way = (way + 1) % 4;
        }
    } while (at != start || way != 0);
    return rim;
}

outline trace_mask(arena *memory, const mask *m) {
    arena scratch = {0};
    bool *is_walked = NEW(&scratch, bool, (size_t)m->width * m->height);
    outline best = {0}, smooth = {0};
    double best_area = 0;
    for (int at = m->width; at < m->width * m->height; at++) {
        if (!m->is_set[at] || m->is_set[at - m->width] || is_walked[at]) continue;
        outline rim = walk_round(&scratch, m, at, is_walked);
        if (outline_area(rim) > best_area) best_area = outline_area(best = rim);
    }
    for (uint32_t i = 0; i < best.count; i += 2) { /* evens out the pixels' stairs */
        vec sum = all(0);
        for (uint32_t k = 0; k < 5; k++) sum = add_scaled(sum, best.at[(i + k) % best.count], 0.2);
        PUSH(memory, smooth, sum);
    }
    arena_free(&scratch);
    return smooth;
}
