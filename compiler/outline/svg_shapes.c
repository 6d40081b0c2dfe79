#include "outline/svg_shapes.h"

#include "outline/svg_path.h"

#include <string.h>

#define FARTHEST 1e6 /* pages: a shape that reaches further is left out */

enum { DEEPEST = 300, MOST_ELEMENTS = 200000 };

typedef struct svg_reader {
    arena *memory;
    const char *path, *id;
    fault *error;
    const xmlNode *root;
    vec viewport; /* in user units, for percentages */
    drawing *drawing;
    double work; /* elements visited, and a hundredth of each point */
} svg_reader;

/* What an element hands down to those that it holds. */
typedef struct setting {
    mat map; /* from (x, y, 1) to the page */
    bool is_wanted, is_filled, is_stroked;
    double stroke_width; /* in user units */
    int depth;
} setting;

/* In pixels, of which there are 96 to an inch. 0 if it is not given. */
static double length_in(const char *text, double whole) {
    const struct {
        const char *name;
        double size;
    } units[] = {{"in", 96}, {"cm", 96 / 2.54}, {"mm", 96 / 25.4}, {"pt", 96 / 72.0},
                 {"pc", 16}, {"em", 16},        {"%", whole / 100}};
    double number;
    if (!read_svg_number(&text, &number)) return 0;
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (!strncmp(text + strspn(text, " "), units[i].name, strlen(units[i].name)))
            return number * units[i].size;
    return number;
}

static double length_of(const xmlNode *node, const char *name, double whole) {
    return length_in(attribute(node, name), whole);
}

static vec pair_of(const svg_reader *r, const xmlNode *node, const char *x, const char *y) {
    return xyz(length_of(node, x, r->viewport.x), length_of(node, y, r->viewport.y), 0);
}

/* Rectangles, circles and ellipses are all boxes with round corners. */
static outline round_box(arena *memory, vec center, vec half, vec radii) {
    outline o = {0};
    radii = least(most(radii, all(0)), half);
    for (int quarter = 0; quarter < 4 && half.x > 0 && half.y > 0; quarter++)
        for (int i = 0; i <= 24; i++) {
            double angle = (quarter + i / 24.0) * PI / 2;
            vec corner =
                times(sub(half, radii), xyz(quarter % 3 ? -1 : 1, quarter < 2 ? 1 : -1, 0));
            PUSH(memory, o, add(add(center, corner), times(radii, xyz(cos(angle), sin(angle), 0))));
        }
    return o;
}

static bool read_shape(const svg_reader *r, const xmlNode *node) {
    strand_list *strands = &r->drawing->strands;
    outline o = {0};
    vec radii = is_element(node, "circle") ? xyz(1, 1, 0) : pair_of(r, node, "rx", "ry"),
        half = scale(pair_of(r, node, "width", "height"), 0.5);
    if (is_element(node, "circle"))
        radii = scale(radii, length_of(node, "r", length(r->viewport) / sqrt(2)));
    radii = xyz(radii.x != 0 ? radii.x : radii.y, radii.y != 0 ? radii.y : radii.x, 0);
    if (is_element(node, "rect"))
        o = round_box(r->memory, add(pair_of(r, node, "x", "y"), half), half, radii);
    if (is_element(node, "circle") || is_element(node, "ellipse"))
        o = round_box(r->memory, pair_of(r, node, "cx", "cy"), radii, radii);
    if (is_element(node, "line")) {
        PUSH(r->memory, o, pair_of(r, node, "x1", "y1"));
        PUSH(r->memory, o, pair_of(r, node, "x2", "y2"));
    }
    if (o.count) PUSH(r->memory, *strands, (strand){o, !is_element(node, "line")});
    if ((is_element(node, "polygon") || is_element(node, "polyline")) && *attribute(node, "points"))
        return read_svg_path(r->memory,
                             arena_print(r->memory, "M%s%s", attribute(node, "points"),
                                         is_element(node, "polygon") ? "Z" : ""),
                             strands);
    return !is_element(node, "path") || read_svg_path(r->memory, attribute(node, "d"), strands);
}

/* From its style, or else from its attribute. Other properties may follow the value. */
static const char *property(const xmlNode *node, const char *name) {
    for (const char *at = attribute(node, "style"); *at; at += strcspn(at, ";")) {
        at += strspn(at, "; \t\n");
        if (strncmp(at, name, strlen(name)) != 0) continue;
        const char *colon = at + strlen(name) + strspn(at + strlen(name), " ");
        if (*colon == ':') return colon + 1 + strspn(colon + 1, " ");
    }
    return attribute(node, name);
}

static bool property_is(const xmlNode *node, const char *name, const char *word) {
    return strncmp(property(node, name), word, strlen(word)) == 0;
}

static bool is_hidden(const xmlNode *node) {
    return property_is(node, "display", "none") || property_is(node, "visibility", "hidden");
}

static void read_paint(const svg_reader *r, const xmlNode *node, setting *s) {
    if (*property(node, "fill")) s->is_filled = !property_is(node, "fill", "none");
    if (*property(node, "stroke")) s->is_stroked = !property_is(node, "stroke", "none");
    if (*property(node, "stroke-width"))
        s->stroke_width = length_in(property(node, "stroke-width"), length(r->viewport) / sqrt(2));
}

/* Puts the strands from `first` on onto the page. */
static void place_strands(svg_reader *r, const xmlNode *node, const setting *s, uint32_t first) {
    drawing *d = r->drawing;
    uint32_t kept = first;
    double width = s->is_stroked ? fabs(s->stroke_width) * sqrt(fabs(determinant(&s->map))) : 0;
    for (uint32_t i = first; i < d->strands.count; i++) {
        outline o = d->strands.at[i].points;
        bool is_near = width < FARTHEST;
        r->work += o.count / 100.0 + (i > first);
        for (uint32_t k = 0; k < o.count; k++) {
            o.at[k] = sub(apply(&s->map, add(o.at[k], unit_axis(2))), unit_axis(2));
            is_near &= length(o.at[k]) < FARTHEST;
        }
        if (s->is_wanted && is_near)
            d->strands.at[kept++] =
                (strand){o, d->strands.at[i].is_closed, s->is_filled, width, d->elements.count};
    }
    d->strands.count = kept;
    if (kept > first) PUSH(r->memory, d->elements, node);
}

static const xmlNode *find_id(svg_reader *r, const xmlNode *node, const char *id) {
    r->work += 0.01;
    if (strcmp(attribute(node, "id"), id) == 0) return node;
    for (const xmlNode *child = node->children; child; child = child->next) {
        const xmlNode *found = child->type == XML_ELEMENT_NODE ? find_id(r, child, id) : NULL;
        if (found) return found;
    }
    return NULL;
}

static bool read_view_box(const xmlNode *node, box *view) {
    const char *text = attribute(node, "viewBox");
    double v[4];
    for (int i = 0; i < 4; i++)
        if (!read_svg_number(&text, &v[i])) return false;
    *view = (box){xyz(v[0], v[1], 0), xyz(v[0] + v[2], v[1] + v[3], 0)};
    return v[2] > 0 && v[3] > 0;
}

/* What a <use> or an inner <svg> does to what it holds. */
static mat place_contents(const svg_reader *r, const xmlNode *node, mat map) {
    mat own = diagonal(all(1));
    vec size = pair_of(r, node, "width", "height"), shift = pair_of(r, node, "x", "y");
    box view;
    if (read_view_box(node, &view) && size.x > 0 && size.y > 0) {
        double factor = lesser(size.x / box_size(view).x, size.y / box_size(view).y);
        own = diagonal(xyz(factor, factor, 1));
        shift = add_scaled(add_scaled(shift, size, 0.5), box_center(view), -factor);
    }
    own.column[2] = xyz(shift.x, shift.y, 1);
    return multiply(&map, &own);
}

static bool visit(svg_reader *r, const xmlNode *node, setting s) {
    if (node->type != XML_ELEMENT_NODE) return true;
    location where = place_of(r->path, node);
    if (s.depth++ > DEEPEST || ++r->work > MOST_ELEMENTS)
        return FAIL(r->error, where,
                    "it has too many shapes, or uses itself; save the outline alone");
    s.is_wanted |= r->id && (!strcmp(attribute(node, "id"), r->id) ||
                             !strcmp(attribute(node, "label"), r->id) ||
                             !strcmp(attribute(node, "data-name"), r->id));
    if (!r->id && is_hidden(node)) return true;
    if (!read_svg_transform(attribute(node, "transform"), &s.map))
        return FAIL(r->error, where, "its transform '%.60s' cannot be read",
                    attribute(node, "transform"));

    uint32_t first = r->drawing->strands.count;
    if (!read_shape(r, node))
        return FAIL(r->error, where, "the points of this <%s> cannot be read, or are too many",
                    node->name);
    r->work += (double)(strlen(attribute(node, "d")) + strlen(attribute(node, "style"))) / 1000;
    read_paint(r, node, &s);
    place_strands(r, node, &s, first);

    if (node != r->root && (is_element(node, "svg") || is_element(node, "use")))
        s.map = place_contents(r, node, s.map);
    const xmlNode *used = is_element(node, "use") && *attribute(node, "href") == '#'
                              ? find_id(r, r->root, attribute(node, "href") + 1)
                              : NULL;
    if (used && !is_element(used, "symbol")) return visit(r, used, s);
    bool is_group = used || is_element(node, "svg") || is_element(node, "g") ||
                    is_element(node, "a") || is_element(node, "switch");
    for (const xmlNode *child = (used ? used : node)->children; child && is_group;
         child = child->next)
        if (!visit(r, child, s)) return false;
    return true;
}

static bool read_document(svg_reader *r) {
    box view = {all(0), pair_of(r, r->root, "width", "height")};
    if (!is_element(r->root, "svg") ||
        !(read_view_box(r->root, &view) || (view.high.x > 0 && view.high.y > 0)))
        return FAIL(
            r->error, in_file(r->path),
            "it has no <svg> with a viewBox or a width and height; save it again as plain SVG");
    r->viewport = box_size(view);
    double unit = 1 / lesser(r->viewport.x, r->viewport.y);
    mat map = {{xyz(unit, 0, 0), xyz(0, -unit, 0),
                xyz(-unit * box_center(view).x, unit * box_center(view).y, 1)}};
    r->drawing->page_area = unit * greater(r->viewport.x, r->viewport.y);
    return visit(r, r->root, (setting){map, !r->id, .is_filled = true, .stroke_width = 1});
}

bool read_svg_shapes(arena *memory, const char *path, const xmlNode *root, const char *id,
                     drawing *found, fault *error) {
    *found = (drawing){0};
    return read_document(&(svg_reader){memory, path, id, error, root, .drawing = found});
}
