#include "outline/svg_path.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define SEPARATORS " \t\r\n,"

enum { PIECES = 16, MOST_PATH_POINTS = 2000000, MOST_SUBPATHS = 200000 };

bool read_svg_number(const char **text, double *number) {
    *text += strspn(*text, SEPARATORS);
    char digits[64] = "", *after;
    size_t size = 0;
    while (size + 1 < sizeof digits && (*text)[size] && strchr("0123456789+-.eE", (*text)[size]))
        size++;
    *number = strtod(memcpy(digits, *text, size), &after);
    *text += after - digits;
    return after > digits && fabs(*number) < 1e30;
}

static bool make_transform(const char *name, const double *v, int count, mat *own) {
    double c = cos(v[0] * PI / 180), s = sin(v[0] * PI / 180);
    *own = diagonal(all(1));
    if (!strncmp(name, "matrix", 6) && count == 6)
        *own = (mat){{xyz(v[0], v[1], 0), xyz(v[2], v[3], 0), xyz(v[4], v[5], 1)}};
    else if (!strncmp(name, "translate", 9)) own->column[2] = xyz(v[0], v[1], 1);
    else if (!strncmp(name, "scale", 5)) *own = diagonal(xyz(v[0], v[count > 1], 1));
    else if (!strncmp(name, "rotate", 6))
        *own = (mat){{xyz(c, s, 0), xyz(-s, c, 0),
                      xyz(v[1] - c * v[1] + s * v[2], v[2] - s * v[1] - c * v[2], 1)}};
    else if (!strncmp(name, "skewX", 5)) own->column[1].x = s / c;
    else if (!strncmp(name, "skewY", 5)) own->column[0].y = s / c;
    else return false;
    return count > 0;
}

bool read_svg_transform(const char *text, mat *map) {
    while (*(text += strspn(text, SEPARATORS)) && strcmp(text, "none") != 0) {
        const char *name = text;
        text += strcspn(text, "(");
        if (!*text++) return false;
        double values[6] = {0};
        int count = 0;
        while (count < 6 && *(text += strspn(text, SEPARATORS)) != ')')
            if (!read_svg_number(&text, &values[count++])) return false;
        text += strspn(text, SEPARATORS);
        mat own;
        if (*text++ != ')' || !make_transform(name, values, count, &own)) return false;
        *map = multiply(map, &own);
    }
    return true;
}

typedef struct pen {
    arena *memory;
    strand_list *strands;
    outline drawn;
    uint32_t point_count;   /* in the strands so far */
    vec at, start, control; /* the last is the one that S and T mirror */
    char last;              /* command, in upper case */
} pen;

static void line_to(pen *p, vec to) {
    if (p->drawn.count == 0) PUSH(p->memory, p->drawn, p->at);
    PUSH(p->memory, p->drawn, p->at = to);
}

static void lift(pen *p, vec to) {
    if (p->drawn.count > 0) PUSH(p->memory, *p->strands, (strand){p->drawn, p->last == 'Z'});
    p->point_count += p->drawn.count;
    p->drawn = (outline){0};
    p->at = p->start = to;
}

static void curve_to(pen *p, vec b, vec c, vec d) {
    vec a = p->at;
    for (int i = 1; i <= PIECES; i++) {
        double t = (double)i / PIECES;
        vec middle = mix(b, c, t);
        line_to(p, mix(mix(mix(a, b, t), middle, t), mix(middle, mix(c, d, t), t), t));
    }
}

/* `v` has the radii, the tilt, and the flags for the larger arc and for its sweep. Radii that are
 * too short grow. */
static void arc_to(pen *p, const double *v, vec to) {
    quat tilt = quat_from_degrees(xyz(0, 0, v[2]));
    vec radii = xyz(fabs(v[0]), fabs(v[1]), 0), middle = mix(p->at, to, 0.5),
        half = rotate(conjugate(tilt), sub(to, middle));
    if (radii.x * radii.y > 0 && square(half) > 0) {
        half = xyz(half.x / radii.x, half.y / radii.y, 0); /* now on a unit circle */
        double growth = greater(length(half), 1), reach = length(half) / growth,
               sweep = v[4] != 0 ? 1 : -1;
        half = scale(half, 1 / growth);
        vec center = scale(normalize(xyz(-half.y, half.x, 0)),
                           sqrt(1 - reach * reach) * (v[3] != 0 ? -sweep : sweep));
        double first = atan2(-half.y - center.y, -half.x - center.x),
               arc_angle = v[3] != 0 ? 2 * (PI - asin(reach)) : 2 * asin(reach);
        for (int i = 1; i < 4 * PIECES; i++) {
            double angle = first + sweep * arc_angle * i / (4 * PIECES);
            line_to(p, add_scaled(
                           middle,
                           rotate(tilt, times(add(center, xyz(cos(angle), sin(angle), 0)), radii)),
                           growth));
        }
    }
    line_to(p, to);
}

static void obey(pen *p, char command, const double *v, int count) {
    char kind = (char)toupper(command);
    vec from = kind == command ? all(0) : p->at, first = add(from, xyz(v[0], v[1], 0));
    vec to = kind == 'H'   ? xyz(first.x, p->at.y, 0)
             : kind == 'V' ? xyz(p->at.x, from.y + v[0], 0)
             : kind == 'Z' ? p->start
                           : add(from, xyz(v[count - 2], v[count - 1], 0));
    bool goes_on = p->last && strchr(kind == 'S' ? "CS" : "QT", p->last);
    vec mirrored = goes_on ? mix(p->control, p->at, 2) : p->at;
    p->control = kind == 'C' ? add(from, xyz(v[2], v[3], 0)) : kind == 'T' ? mirrored : first;
    p->last = kind;
    if (kind == 'M' || kind == 'Z') lift(p, to);
    else if (kind == 'C' || kind == 'S')
        curve_to(p, kind == 'C' ? first : mirrored, p->control, to);
    else if (kind == 'Q' || kind == 'T')
        curve_to(p, mix(p->at, p->control, 2.0 / 3), mix(to, p->control, 2.0 / 3), to);
    else if (kind == 'A') arc_to(p, v, to);
    else line_to(p, to);
}

/* An arc's flags need nothing between them. */
static bool read_arguments(const char **text, bool is_arc, int count, double *values) {
    for (int i = 0; i < count; i++) {
        *text += strspn(*text, SEPARATORS);
        if (is_arc && (i == 3 || i == 4) && (**text == '0' || **text == '1'))
            values[i] = *(*text)++ - '0';
        else if (!read_svg_number(text, &values[i])) return false;
    }
    return true;
}

bool read_svg_path(arena *memory, const char *text, strand_list *strands) {
    static const char kinds[] = "ZHVMLTSQCA", counts[] = {0, 1, 1, 2, 2, 2, 4, 4, 6, 7};
    pen p = {memory, strands};
    uint32_t first = strands->count;
    for (char command = '?'; *(text += strspn(text, SEPARATORS));) {
        if (isalpha((unsigned char)*text)) command = *text++;
        else if (p.last == 'Z') return false;
        else if (p.last == 'M') command = command == 'M' ? 'L' : 'l';
        const char *kind = strchr(kinds, toupper(command));
        double values[7] = {0};
        if (!kind || !read_arguments(&text, *kind == 'A', counts[kind - kinds], values) ||
            p.point_count + p.drawn.count > MOST_PATH_POINTS ||
            strands->count - first > MOST_SUBPATHS)
            return false;
        obey(&p, command, values, counts[kind - kinds]);
    }
    lift(&p, all(0));
    return true;
}
