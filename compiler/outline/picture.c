/* An outline from dark on light: a filled shape, or a line that may have a gap. */
#include "base/image.h"
#include "outline/mask.h"
#include "outline/read.h"

#define HOLLOW 2.5 /* a line encloses at least this many times its own ink */

enum { PIXELS = 600, WIDEST_GAP = 64, BORDER = WIDEST_GAP + 4 };

static mask find_ink(arena *memory, const image *picture) {
    double side = lesser(picture->width, picture->height);
    vec half = scale(xyz(picture->width, picture->height, 0), 0.5 / side);
    mask ink =
        new_mask(memory, (box){scale(half, -1), half},
                 (int)clamp(0.9 * greater(picture->width, picture->height), 1, PIXELS), BORDER);
    for (int row = 0; row < picture->height; row++)
        for (int column = 0; column < picture->width; column++) {
            const uint8_t *c = picture->pixels[(size_t)row * picture->width + column].rgba;
            if ((3 * 255 - c[0] - c[1] - c[2]) * c[3] < 3 * 255 * 128) continue;
            vec at = scale(sub(xyz((column + 0.5) / side - half.x, half.y - (row + 0.5) / side, 0),
                               ink.corner),
                           1 / ink.pixel);
            ink.is_set[(int)at.y * ink.width + (int)at.x] = true;
        }
    return ink;
}

/* Spreads `value` by about `reach` pixels, with steps of 3 along and 4 across. */
static void spread(arena *memory, const mask *m, bool value, int reach) {
    int count = m->width * m->height, *gaps = NEW(memory, int, count);
    const int steps[4] = {1, m->width, m->width - 1, m->width + 1};
    for (int i = 0; i < count; i++) gaps[i] = m->is_set[i] == value ? 0 : 1 << 20;
    for (int way = 1; way >= -1; way -= 2)
        for (int n = m->width + 1; n < count; n++) {
            int i = way > 0 ? n : count - 1 - n;
            for (int k = 0; k < 4; k++)
                gaps[i] = (int)lesser(gaps[i], gaps[i - way * steps[k]] + 3 + (k > 1));
        }
    for (int i = 0; i < count; i++) m->is_set[i] = (gaps[i] <= 3 * reach) == value;
}

static void fill_holes(arena *memory, const mask *m) {
    int count = m->width * m->height, *queue = NEW(memory, int, count);
    bool *is_outside = NEW(memory, bool, count);
    const int steps[4] = {1, -1, m->width, -m->width};
    is_outside[0] = true;
    for (int head = 0, tail = 1; head < tail; head++)
        for (int k = 0; k < 4; k++) {
            int next = queue[head] + steps[k];
            if (next >= 0 && next < count && !m->is_set[next] && !is_outside[next])
                is_outside[queue[tail++] = next] = true;
        }
    for (int i = 0; i < count; i++) m->is_set[i] = !is_outside[i];
}

static outline trace_closed(arena *memory, mask ink, int reach) {
    arena scratch = {0};
    ink.is_set = arena_copy(&scratch, ink.is_set, (size_t)ink.width * ink.height, sizeof(bool));
    spread(&scratch, &ink, true, reach);
    fill_holes(&scratch, &ink);
    spread(&scratch, &ink, false, reach);
    outline rim = trace_mask(memory, &ink);
    arena_free(&scratch);
    return rim;
}

bool read_picture(arena *memory, const char *path, bytes file, outline *found, fault *error) {
    image picture;
    if (!decode_image(memory, file.at, file.size, &picture))
        return FAIL(error, in_file(path),
                    "it cannot be read as a picture; save it as .svg or .png");
    mask ink = find_ink(memory, &picture);
    double inked = 0;
    for (int i = 0; i < ink.width * ink.height; i++) inked += ink.is_set[i] * ink.pixel * ink.pixel;
    *found = trace_mask(memory, &ink);
    if (found->count < 8)
        return FAIL(error, in_file(path), "it has no dark line or shape; draw in black on white");
    if (outline_area(*found) >
        0.97 * greater(picture.width, picture.height) / lesser(picture.width, picture.height))
        return FAIL(error, in_file(path),
                    "it is dark all round its edge; draw in black on white, with a margin");
    for (int reach = 1; reach <= WIDEST_GAP && outline_area(*found) < HOLLOW * inked; reach *= 2) {
        outline closed = trace_closed(memory, ink, reach);
        if (outline_area(closed) >= HOLLOW * inked) *found = closed;
    }
    return true;
}
