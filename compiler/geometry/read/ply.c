/* Stanford's PLY, in text or binary: a header lists elements and their properties, and the values
 * follow. Assimp would refuse the loose headers that people have, and may reorder the vertices. */
#include "geometry/read/surface_formats.h"

#include <string.h>

/* What a property is to us. */
enum { X, Y, Z, NX, NY, NZ, U, V, RED, GREEN, BLUE, ALPHA, TEXTURE, CORNERS, CORNER_UVS, OTHER };
enum { MOST_PROPERTIES = 1000 };

typedef struct property {
    int meaning;
    value_type type, count_type; /* the second has no size unless it is a list */
} property;

typedef struct element {
    enum { VERTICES, FACES, STRIPS, UNKNOWN } kind;
    int64_t count;
    LIST(property) properties;
    bool has[OTHER + 1];
} element;

typedef struct ply {
    reading *r;
    scanner s;
    LIST(element) elements;
    LIST(vertex_attributes) attributes; /* by point */
    double values[OTHER + 1];           /* of the item in hand */
    LIST(double) lists[2];              /* its corners, and their UVs */
} ply;

static bool read_type(scanner *s, value_type *type) {
    static const struct {
        const char *name, *synonym;
        value_type type;
    } types[] = {{"char", "int8", {SIGNED, 1}},   {"uchar", "uint8", {UNSIGNED, 1}},
                 {"short", "int16", {SIGNED, 2}}, {"ushort", "uint16", {UNSIGNED, 2}},
                 {"int", "int32", {SIGNED, 4}},   {"uint", "uint32", {UNSIGNED, 4}},
                 {"long", "int64", {SIGNED, 8}},  {"ulong", "uint64", {UNSIGNED, 8}},
                 {"float", "float32", {REAL, 4}}, {"double", "float64", {REAL, 8}}};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        *type = types[i].type;
        if (take_word(s, types[i].name) || take_word(s, types[i].synonym)) return true;
    }
    return FAIL(s->error, s->where,
                "a property's type is '%.*s', but must be one such as float or uchar",
                word_length(s), s->at);
}

static int read_meaning(scanner *s, bool is_list) {
    static const char *const names[OTHER][3] = {{"x"},
                                                {"y"},
                                                {"z"},
                                                {"nx"},
                                                {"ny"},
                                                {"nz"},
                                                {"s", "u", "texture_u"},
                                                {"t", "v", "texture_v"},
                                                {"red", "r", "diffuse_red"},
                                                {"green", "g", "diffuse_green"},
                                                {"blue", "b", "diffuse_blue"},
                                                {"alpha", "a"},
                                                {"texnumber"},
                                                {"vertex_indices", "vertex_index"},
                                                {"texcoord"}};
    for (int meaning = is_list ? CORNERS : X; meaning < (is_list ? OTHER : CORNERS); meaning++)
        for (int i = 0; i < 3 && names[meaning][i]; i++)
            if (take_word(s, names[meaning][i])) return meaning;
    return OTHER;
}

static bool read_property(ply *p) {
    element *e = p->elements.count ? &p->elements.at[p->elements.count - 1] : NULL;
    property own = {0};
    if (!e || e->properties.count == MOST_PROPERTIES)
        return FAIL(p->s.error, p->s.where,
                    "a property has no element, or one has over %d; export it again",
                    MOST_PROPERTIES);
    if ((take_word(&p->s, "list") && !read_type(&p->s, &own.count_type)) ||
        !read_type(&p->s, &own.type))
        return false;
    e->has[own.meaning = read_meaning(&p->s, own.count_type.size > 0)] = true;
    PUSH(&p->r->scratch, e->properties, own);
    return true;
}

static bool read_element(ply *p) {
    scanner *s = &p->s;
    element e = {.kind = take_word(s, "vertex")      ? VERTICES
                         : take_word(s, "face")      ? FACES
                         : take_word(s, "tristrips") ? STRIPS
                                                     : UNKNOWN};
    if (e.kind == UNKNOWN) skip_word(s);
    if (!scan_whole(s, "an element's count", 0, e.kind == FACES ? MOST_TRIANGLES : MOST_POINTS,
                    &e.count))
        return false;
    PUSH(&p->r->scratch, p->elements, e);
    return true;
}

static void add_texture(reading *r, const char *written) {
    kn_shading shading = plain_shading(name_of(written));
    shading.maps[KN_MAP_COLOR].image = add_image_file(r, r->path, written);
    PUSH(r->memory, r->textured.shadings, shading);
}

static bool read_header(ply *p) {
    scanner *s = &p->s;
    encoding values = AS_TEXT;
    if (!skip_blank(s) || !take_word(s, "ply"))
        return FAIL(s->error, s->where, "this is not a PLY file: it does not start with 'ply'");
    for (; !take_word(s, "end_header"); skip_line(s), skip_blank(s)) {
        if (s->at == s->end)
            return FAIL(s->error, s->where, "the file ends with no end_header; export it again");
        if (take_word(s, "element") && !read_element(p)) return false;
        if (take_word(s, "property") && !read_property(p)) return false;
        if (take_word(s, "format"))
            values = take_word(s, "binary_little_endian") ? AS_LITTLE_ENDIAN
                     : take_word(s, "binary_big_endian")  ? AS_BIG_ENDIAN
                                                          : AS_TEXT;
        if (take_word(s, "comment") && take_word(s, "TextureFile") &&
            p->r->textured.shadings.count <= MOST_SHADINGS)
            add_texture(p->r, take_rest(s, &p->r->scratch));
    }
    skip_line(s);
    set_encoding(s, values);
    return true;
}

static bool read_values(ply *p, const property *own) {
    double number;
    int64_t count;
    if (own->count_type.size == 0) {
        bool is_channel = own->meaning >= RED && own->meaning <= ALPHA && own->type.kind != REAL;
        if (!scan_value(&p->s, own->type, "a value", &number)) return false;
        p->values[own->meaning] =
            !is_channel ? number : number / (own->type.size == 2 ? 65535 : 255);
        return true;
    }
    if (!scan_count(&p->s, own->count_type, "the length of a list", MOST_POINTS, &count))
        return false;
    if (own->meaning == OTHER) return skip_values(&p->s, own->type, count);
    for (p->lists[own->meaning - CORNERS].count = 0; count > 0; count--) {
        if (!scan_value(&p->s, own->type, "a face's value", &number)) return false;
        PUSH(&p->r->scratch, p->lists[own->meaning - CORNERS], number);
    }
    return true;
}

static void set_attributes(ply *p, const element *e, vertex_attributes *d) {
    const double *v = p->values;
    if (e->has[NX] && e->kind == VERTICES) set_normal(d, xyz(v[NX], v[NY], v[NZ]));
    if (e->has[U]) set_uv(d, v[U], v[V]);
    if (e->has[RED])
        d->paint = to_pixel(xyz(v[RED], v[GREEN], v[BLUE]), e->has[ALPHA] ? v[ALPHA] : 1);
    p->r->textured.has_uvs |= e->has[U];
    p->r->textured.has_paint |= e->has[RED];
}

static bool add_corner(ply *p, const element *e, uint32_t place) {
    double point = p->lists[0].at[place];
    if (!(point >= 0 && point < p->attributes.count) || p->r->polygon.count == MOST_CORNERS)
        return FAIL(p->s.error, p->s.where,
                    "a face names vertex %.0f of %u, or has over %d corners; export it again",
                    point, p->attributes.count, MOST_CORNERS);
    polygon_corner c = {(uint32_t)point, p->attributes.at[(uint32_t)point]};
    set_attributes(p, e, &c.vertex_attributes);
    if (2 * place + 1 < p->lists[1].count) {
        const double *uv = p->lists[1].at + 2 * (size_t)place;
        set_uv(&c.vertex_attributes, uv[0], uv[1]);
        p->r->textured.has_uvs = true;
    }
    PUSH(&p->r->scratch, p->r->polygon, c);
    return true;
}

static bool end_polygon(ply *p) {
    const shading_list *shadings = &p->r->textured.shadings;
    double texture = p->values[TEXTURE];
    bool is_textured = texture >= 0 && texture < shadings->count &&
                       shadings->at[(uint32_t)texture].maps[KN_MAP_COLOR].image != KN_NONE;
    return add_polygon(p->r, p->s.where, is_textured ? (uint32_t)texture : NO_INDEX, BY_ANGLE);
}

/* A corner of -1 starts a new strip. */
static bool add_strips(ply *p, const element *e) {
    for (uint32_t i = 0, run = 0; i < p->lists[0].count; i++) {
        run = p->lists[0].at[i] == -1 ? 0 : run + 1;
        if (run >= 3 && !(add_corner(p, e, i - 1 - run % 2) && add_corner(p, e, i - 2 + run % 2) &&
                          add_corner(p, e, i) && end_polygon(p)))
            return false;
    }
    return true;
}

static bool read_item(ply *p, const element *e) {
    for (uint32_t i = 0; i < e->properties.count; i++)
        if (!read_values(p, &e->properties.at[i])) return false;
    if (e->kind == VERTICES) {
        PUSH(&p->r->scratch, p->attributes, (vertex_attributes){0});
        set_attributes(p, e, &p->attributes.at[p->attributes.count - 1]);
        return add_point(p->r, p->s.where, xyz(p->values[X], p->values[Y], p->values[Z]));
    }
    if (e->kind == STRIPS) return add_strips(p, e);
    for (uint32_t i = 0; e->kind == FACES && i < p->lists[0].count; i++)
        if (!add_corner(p, e, i)) return false;
    return end_polygon(p);
}

bool read_ply(reading *r) {
    static const char *const names[] = {"vertices", "faces", "strips", "other items"};
    ply p = {.r = r};
    if (!scan_mixed_file(&r->scratch, r->path, &p.s, r->error) || !read_header(&p)) return false;
    for (uint32_t k = 0; k < p.elements.count; k++) {
        const element *e = &p.elements.at[k];
        for (int64_t i = 0; i < e->count && e->properties.count; i++)
            if (!next_item(&p.s, names[e->kind], i, e->count) || !read_item(&p, e)) return false;
    }
    return true;
}
