/* Geomview's OFF. Letters before "OFF" say what follows each point: ST a UV, C a colour, N a
 * normal. */
#include "geometry/read/surface_formats.h"

#include <ctype.h>
#include <string.h>

enum { MOST_EXTRAS = 9 };

typedef struct off {
    reading *r;
    scanner s;
    bool has_normals, has_colors, has_uvs;
    LIST(vertex_attributes) attributes; /* by point */
} off;

static int read_extras(scanner *s, double extras[MOST_EXTRAS]) {
    int count = 0;
    while (count < MOST_EXTRAS && line_has_more(s) && scan_number(s, "a value", &extras[count]))
        count++;
    skip_line(s);
    return count;
}

static pixel color_from(const double *channels, int count) {
    vec color = xyz(channels[0], channels[1], channels[2]);
    double alpha = count > 3 ? channels[3] : 0,
           full = greater(largest_of(color), alpha) > 1 ? 255 : 1;
    return to_pixel(scale(color, 1 / full), count > 3 ? alpha / full : 1);
}

static bool read_point(off *o) {
    vec place;
    double extras[MOST_EXTRAS] = {0};
    if (!scan_point(&o->s, &place) || !add_point(o->r, o->s.where, place)) return false;
    int count = read_extras(&o->s, extras), first = 3 * o->has_normals,
        end = count - 2 * o->has_uvs;
    vertex_attributes d = {0};
    if (o->has_normals) set_normal(&d, xyz(extras[0], extras[1], extras[2]));
    if (o->has_uvs && end >= first) set_uv(&d, extras[end], extras[end + 1]);
    if (o->has_colors && end >= first + 3) d.paint = color_from(extras + first, end - first);
    PUSH(&o->r->scratch, o->attributes, d);
    return true;
}

static bool read_face(off *o) {
    reading *r = o->r;
    location where = o->s.where;
    int64_t corners, point;
    if (!scan_whole(&o->s, "a face's count of corners", 0, MOST_CORNERS, &corners)) return false;
    for (int64_t i = 0; i < corners; i++) {
        if (!scan_count(&o->s, INT32_VALUE, "a face's vertex", (int64_t)o->attributes.count - 1,
                        &point))
            return false;
        PUSH(&r->scratch, r->polygon, (polygon_corner){(uint32_t)point, o->attributes.at[point]});
    }
    double extras[MOST_EXTRAS];
    int count = read_extras(&o->s, extras);
    for (int64_t i = 0; i < corners && count >= 3; i++)
        r->polygon.at[i].vertex_attributes.paint = color_from(extras, count);
    r->textured.has_paint |= count >= 3;
    return add_polygon(r, where, NO_INDEX, BY_ANGLE);
}

static bool read_keyword(off *o) {
    char word[8] = "";
    skip_blank(&o->s);
    for (size_t i = 0; i + 1 < sizeof word && isalpha((unsigned char)*o->s.at); i++)
        word[i] = (char)toupper(*o->s.at++);
    if ((*word && !strstr(word, "OFF")) || take_word(&o->s, "BINARY"))
        return FAIL(o->r->error, o->s.where, "this is not an OFF file in text; export it again");
    o->r->textured.has_uvs = o->has_uvs = strstr(word, "ST") != NULL;
    o->r->textured.has_paint = o->has_colors = strchr(word, 'C') != NULL;
    o->has_normals = strchr(word, 'N') != NULL;
    return true;
}

bool read_off(reading *r) {
    off o = {.r = r};
    int64_t points, faces;
    if (!scan_text_file(&r->scratch, r->path, &o.s, r->error) || !read_keyword(&o) ||
        !scan_count(&o.s, INT32_VALUE, "the count of vertices", MOST_POINTS, &points) ||
        !scan_count(&o.s, INT32_VALUE, "the count of faces", MOST_TRIANGLES, &faces))
        return false;
    skip_line(&o.s);
    for (int64_t i = 0; i < points; i++)
        if (!next_item(&o.s, "vertices", i, points) || !read_point(&o)) return false;
    for (int64_t i = 0; i < faces; i++)
        if (!next_item(&o.s, "faces", i, faces) || !read_face(&o)) return false;
    return true;
}
