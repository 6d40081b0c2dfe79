/* Wavefront OBJ. Assimp would split and reorder its vertices, on which point caches depend. One
 * pass reads the vertices and a second the faces, so that a face may name a later vertex. */
#include "geometry/read/surface_formats.h"

#include <stdlib.h>
#include <string.h>

typedef enum list_kind { POINTS, UVS, NORMALS } list_kind;

typedef struct membership {
    bool is_wanted, is_left_out;
} membership;

typedef struct obj {
    reading *r;
    scanner s;
    vec_list colors, uvs, normals; /* colours are by point, and below 0 for none */
    double full_color;             /* 1, or 255 */
    uint32_t passed[3];            /* of each list, in the second pass */
    uint32_t shading, group;
    membership of_object, of_group;
} obj;

static bool read_point(obj *o) {
    vec place, color = all(-1);
    if (!scan_point(&o->s, &place) || !add_point(o->r, o->s.where, place)) return false;
    int extras = 0; /* one is a weight */
    for (; extras < 3 && line_has_more(&o->s); extras++)
        if (!scan_number(&o->s, "a vertex's colour", &color.at[extras])) return false;
    if (extras < 3) color = all(-1);
    if (largest_of(color) > 2) o->full_color = 255;
    o->r->textured.has_paint |= extras == 3;
    PUSH(&o->r->scratch, o->colors, color);
    return true;
}

/* Exporters write "nan" for what they could not work out. That counts as 0. */
static void read_attribute(obj *o, vec_list *list) {
    vec v = all(0);
    for (int i = 0; i < 3 && line_has_more(&o->s); i++)
        if (!scan_number(&o->s, "a value", &v.at[i])) v.at[i] = 0;
    PUSH(&o->r->scratch, *list, v);
}

static bool read_lists(obj *o) {
    for (scanner *s = &o->s; skip_blank(s); skip_line(s)) {
        if (take_word(s, "v") && !read_point(o)) return false;
        if (take_word(s, "vt")) read_attribute(o, &o->uvs);
        else if (take_word(s, "vn")) read_attribute(o, &o->normals);
        else if (take_word(s, "mtllib")) read_mtl(o->r, take_rest(s, &o->r->scratch));
    }
    return true;
}

/* NO_INDEX for a UV or a normal that is left out. */
static bool read_index(obj *o, list_kind kind, uint32_t count, uint32_t *index) {
    static const char *const names[] = {"vertex", "UV", "normal"};
    scanner *s = &o->s;
    *index = NO_INDEX;
    if (kind != POINTS && *s->at != '/') return true;
    s->at += kind != POINTS;
    if (kind != POINTS && (*s->at == '/' || (unsigned char)*s->at <= ' ')) return true;
    char *after;
    long long number = strtoll(s->at, &after, 10);
    if (after == s->at || (*after != '/' && *after != '#' && (unsigned char)*after > ' '))
        return FAIL(s->error, s->where, "a face's %s is '%.*s', but must be a whole number",
                    names[kind], word_length(s), s->at);
    s->at = after;
    long long place = number < 0 ? o->passed[kind] + number : number - 1;
    if (place >= 0 && place < count) *index = (uint32_t)place;
    return *index != NO_INDEX || (kind != POINTS && (count == 0 || number == 0)) ||
           FAIL(s->error, s->where,
                "a face names %s %lld, but they run from 1 to %u; export it again", names[kind],
                number, count);
}

static bool read_face(obj *o) {
    reading *r = o->r;
    while (line_has_more(&o->s)) {
        polygon_corner c = {0};
        uint32_t uv, normal;
        if (!read_index(o, POINTS, r->textured.mesh.points.count, &c.point) ||
            !read_index(o, UVS, o->uvs.count, &uv) ||
            !read_index(o, NORMALS, o->normals.count, &normal))
            return false;
        if (r->polygon.count == MOST_CORNERS)
            return FAIL(r->error, o->s.where, "a face has over %d corners; triangulate it",
                        MOST_CORNERS);
        if (uv != NO_INDEX) set_uv(&c.vertex_attributes, o->uvs.at[uv].x, o->uvs.at[uv].y);
        if (normal != NO_INDEX) set_normal(&c.vertex_attributes, o->normals.at[normal]);
        vec color = o->colors.at[c.point];
        if (r->textured.has_paint)
            c.vertex_attributes.paint =
                to_pixel(color.x < 0 ? all(1) : scale(color, 1 / o->full_color), 1);
        r->textured.has_uvs |= uv != NO_INDEX;
        PUSH(&r->scratch, r->polygon, c);
    }
    return add_polygon(r, o->s.where, o->shading, o->group);
}

static uint32_t find_shading(const textured_mesh *textured, const char *name) {
    for (uint32_t i = 0; i < textured->shadings.count; i++)
        if (strncmp(textured->shadings.at[i].name, name, sizeof textured->shadings.at->name - 1) ==
            0)
            return i;
    return NO_INDEX;
}

/* The whole line may be one name with spaces, or for a group, a list of names. */
static membership read_names(obj *o, bool may_list) {
    scanner words = o->s;
    const char *line = take_rest(&o->s, &o->r->scratch);
    membership m = {is_wanted_part(o->r, line), is_left_out(o->r, line)};
    for (; may_list && line_has_more(&words); skip_word(&words)) {
        scanner word = words;
        m.is_wanted = m.is_wanted || take_word(&word, o->r->parts.only);
        for (uint32_t i = 0; i < o->r->parts.left_out_count; i++) {
            word = words;
            if (take_word(&word, o->r->parts.left_out[i]))
                m.is_left_out |= is_left_out(o->r, o->r->parts.left_out[i]);
        }
    }
    return m;
}

static bool takes_faces(const obj *o) {
    return (!o->r->parts.only || o->of_object.is_wanted || o->of_group.is_wanted) &&
           !o->of_object.is_left_out && !o->of_group.is_left_out;
}

static bool read_faces(obj *o) {
    reading *r = o->r;
    for (scanner *s = &o->s; skip_blank(s); skip_line(s)) {
        if (take_word(s, "f")) {
            if (takes_faces(o) && !read_face(o)) return false;
        } else if (take_word(s, "v")) o->passed[POINTS]++;
        else if (take_word(s, "vt")) o->passed[UVS]++;
        else if (take_word(s, "vn")) o->passed[NORMALS]++;
        else if (take_word(s, "g")) o->of_group = read_names(o, true);
        else if (take_word(s, "s"))
            o->group = (uint32_t)strtoul(take_rest(s, &r->scratch), NULL, 10);
        else if (take_word(s, "usemtl"))
            o->shading = find_shading(&r->textured, take_rest(s, &r->scratch));
        else if (take_word(s, "o")) {
            o->of_object = read_names(o, false);
            o->of_group = (membership){0};
        }
    }
    return true;
}

bool read_obj(reading *r) {
    obj o = {r, .full_color = 1, .shading = NO_INDEX, .group = BY_ANGLE};
    if (!scan_text_file(&r->scratch, r->path, &o.s, r->error)) return false;
    scanner start = o.s;
    if (!read_lists(&o)) return false;
    o.s = start;
    return read_faces(&o);
}
