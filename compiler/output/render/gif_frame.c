/* LZW is given a choice at each pixel: it lengthens its string by any index that looks right there,
 * and first by the transparent one. The eye forgives more where the picture changes, so such pixels
 * may be further off, and they are put right when they come to rest. */
#include "output/render/gif_frame.h"

#include <string.h>

enum {
    CLEAR = 256,
    END = 257,
    MOST_CODES = 4096,
    /* A miss is a weighted sum of squares, which is LEVEL n^2 for n levels of grey. */
    LEVEL = 9,
    UNSEEN = LEVEL * 2 * 2,   /* about the least step that shows on a plain ground */
    ROUGHEST = LEVEL * 9 * 9, /* more than this shows as streaks, even in motion */
    MASKING = 2               /* a change hides a miss that is this many times smaller */
};

/* A string of indices, in a tree of them. A link of 0 leads nowhere. */
typedef struct string {
    uint16_t unchanged, first_longer, next_sibling;
    uint8_t last_index;
} string;

typedef struct packer {
    string strings[MOST_CODES];
    int count, code_bits;
    uint32_t waiting; /* bits that do not fill a byte yet */
    int waiting_count;
    uint8_t *end;
} packer;

gif_screen new_gif_screen(arena *memory, int width, int height) {
    size_t area = (size_t)width * height;
    return (gif_screen){width,
                        height,
                        .nearest = NEW(memory, uint8_t, 1 << 21),
                        .shown = memset(NEW(memory, uint8_t, area), UNCHANGED, area),
                        .wanted = NEW(memory, pixel, area),
                        .codes = NEW(memory, uint8_t, 2 * area + 8)};
}

static inline bool is_same(pixel a, pixel b) {
    return memcmp(&a, &b, sizeof a) == 0;
}

static inline int miss_between(pixel a, pixel b) {
    int red = a.rgba[0] - b.rgba[0], green = a.rgba[1] - b.rgba[1], blue = a.rgba[2] - b.rgba[2];
    return 3 * red * red + 4 * green * green + 2 * blue * blue;
}

static inline int nearest_index(gif_screen *s, pixel color) {
    uint8_t *known =
        &s->nearest[color.rgba[0] / 2 << 14 | color.rgba[1] / 2 << 7 | color.rgba[2] / 2];
    if (*known) return *known - 1;
    for (int k = 0; k < 3; k++) color.rgba[k] |= 1;
    for (int i = 0, least = INT32_MAX; i < s->color_count; i++) {
        int miss = miss_between(color, s->colors[i]);
        if (miss >= least) continue;
        least = miss;
        *known = (uint8_t)(i + 1);
    }
    return *known - 1;
}

static void put_code(packer *p, int code) {
    p->waiting |= (uint32_t)code << p->waiting_count;
    for (p->waiting_count += p->code_bits; p->waiting_count >= 8; p->waiting_count -= 8) {
        *p->end++ = (uint8_t)p->waiting;
        p->waiting >>= 8;
    }
    if (p->count >= 1 << p->code_bits && p->count < MOST_CODES) p->code_bits++;
}

static void clear_strings(packer *p) {
    p->count = END + 1;
    put_code(p, CLEAR);
    p->code_bits = 9;
    memset(p->strings, 0, CLEAR * sizeof *p->strings);
}

/* Writes a string that `index` does not lengthen, and learns the one that it would have made. */
static void end_string(packer *p, int code, int index) {
    put_code(p, code);
    if (p->count == MOST_CODES) {
        clear_strings(p);
        return;
    }
    string *shorter = &p->strings[code];
    uint16_t *link = index == UNCHANGED ? &shorter->unchanged : &shorter->first_longer;
    p->strings[p->count] = (string){.next_sibling = *link, .last_index = (uint8_t)index};
    *link = (uint16_t)p->count++;
}

/* The string that is `code` and then the colour nearest to `color`, or 0 if all miss too far. */
static int lengthen(const packer *p, const gif_screen *s, int code, pixel color, int most_miss) {
    int best = 0;
    for (int i = p->strings[code].first_longer; i; i = p->strings[i].next_sibling) {
        int miss = miss_between(color, s->colors[p->strings[i].last_index]);
        if (miss > most_miss) continue;
        most_miss = miss;
        best = i;
    }
    return best;
}

/* Gives the string that ends at this pixel. `code` ends at the one before, or is CLEAR. */
static int take_pixel(packer *p, gif_screen *s, int code, size_t at, pixel color) {
    int index = UNCHANGED, shown = s->shown[at], least = 0, slack = 0;
    bool is_settled = is_same(color, s->wanted[at]);
    if (!is_settled) {
        int nearest = nearest_index(s, color);
        if (shown != UNCHANGED) slack = miss_between(color, s->wanted[at]) / MASKING;
        slack = slack < UNSEEN ? UNSEEN : slack < ROUGHEST ? slack : ROUGHEST;
        least = miss_between(color, s->colors[nearest]);
        if (shown == UNCHANGED || miss_between(color, s->colors[shown]) > least + slack)
            index = nearest;
    }
    int longer = index == UNCHANGED ? p->strings[code].unchanged : 0;
    if (!longer) {
        longer = lengthen(p, s, code, is_settled ? s->colors[shown] : color, least + slack);
        if (longer) index = p->strings[longer].last_index;
        else if (code != CLEAR) end_string(p, code, index);
    }
    if (index != UNCHANGED) s->shown[at] = (uint8_t)index;
    if (!is_settled) {
        s->wanted[at] = color;
        if (miss_between(color, s->colors[s->shown[at]]) > least + UNSEEN)
            s->wanted[at].rgba[3] = 0;
    }
    return longer ? longer : index;
}

/* A frame must have a pixel, even if none has changed. */
static gif_frame find_change(const gif_screen *s, const pixel *pixels) {
    int left = s->width, right = 0, top = s->height, bottom = 0;
    for (int y = 0; y < s->height; y++) {
        const pixel *now = pixels + (size_t)y * s->width, *was = s->wanted + (size_t)y * s->width;
        if (memcmp(now, was, s->width * sizeof *now) == 0) continue;
        int first = 0, end = s->width;
        while (first < left && is_same(now[first], was[first])) first++;
        while (end > right && is_same(now[end - 1], was[end - 1])) end--;
        left = first;
        right = end;
        top = y < top ? y : top;
        bottom = y + 1;
    }
    return bottom ? (gif_frame){left, top, right - left, bottom - top} : (gif_frame){0, 0, 1, 1};
}

gif_frame pack_gif_frame(gif_screen *s, const pixel *pixels) {
    gif_frame frame = find_change(s, pixels);
    packer p = {.code_bits = 9, .end = s->codes};
    clear_strings(&p);
    int code = CLEAR;
    for (int y = frame.top; y < frame.top + frame.height; y++)
        for (size_t at = (size_t)y * s->width + frame.left, end = at + frame.width; at < end; at++)
            code = p.strings[code].unchanged && is_same(pixels[at], s->wanted[at])
                       ? p.strings[code].unchanged
                       : take_pixel(&p, s, code, at, pixels[at]);
    put_code(&p, code);
    put_code(&p, END);
    if (p.waiting_count > 0) *p.end++ = (uint8_t)p.waiting;
    frame.codes = s->codes;
    frame.size = (size_t)(p.end - s->codes);
    return frame;
}
