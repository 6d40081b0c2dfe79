/* Finds the shape that an SVG is about: the topmost that is neither tiny nor a backdrop. */
#include "outline/read.h"
#include "outline/svg_path.h"

#include <libxml/parser.h>
#include <string.h>

#define TINY_SHAPE 0.1 /* of the largest one's box */

enum { DEEPEST = 300, MOST_ELEMENTS = 200000 };

typedef struct svg_reader {
    arena *memory;
    const char *path, *id;
    fault *error;
    xmlNode *root;
    vec viewport; /* in user units, for percentages */
    LIST(outline) shapes;
    double work; /* elements visited, and a hundredth of each point */
} svg_reader;

static bool is_named(const xmlNode *node, const char *name) {
    return node->type == XML_ELEMENT_NODE && strcmp((const char *)node->name, name) == 0;
}

/* In any namespace; "" if it is not there. */
static const char *attribute(const xmlNode *node, const char *name) {
    for (const xmlAttr *a = node->properties; a; a = a->next)
        if (strcmp((const char *)a->name, name) == 0 && a->children && a->children->content)
            return (const char *)a->children->content;
    return "";
}

/* In pixels, of which there are 96 to an inch. 0 if it is not given. */
static double length_of(const xmlNode *node, const char *name, double whole) {
    const struct {
        const char *name;
        double size;
    } units[] = {{"in", 96}, {"cm", 96 / 2.54}, {"mm", 96 / 25.4}, {"pt", 96 / 72.0},
                 {"pc", 16}, {"em", 16},        {"%", whole / 100}};
    const char *text = attribute(node, name);
    double number;
    if (!read_svg_number(&text, &number)) return 0;
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (strstr(text, units[i].name)) return number * units[i].size;
    return number;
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

static bool read_shape(const svg_reader *r, const xmlNode *node, outline *o) {
    vec radii = is_named(node, "circle") ? xyz(1, 1, 0) : pair_of(r, node, "rx", "ry"),
        half = scale(pair_of(r, node, "width", "height"), 0.5);
    if (is_named(node, "circle"))
        radii = scale(radii, length_of(node, "r", length(r->viewport) / sqrt(2)));
    radii = xyz(radii.x != 0 ? radii.x : radii.y, radii.y != 0 ? radii.y : radii.x, 0);
    if (is_named(node, "rect"))
        *o = round_box(r->memory, add(pair_of(r, node, "x", "y"), half), half, radii);
    if (is_named(node, "circle") || is_named(node, "ellipse"))
        *o = round_box(r->memory, pair_of(r, node, "cx", "cy"), radii, radii);
    if ((is_named(node, "polygon") || is_named(node, "polyline")) && *attribute(node, "points"))
        return read_svg_path(r->memory, arena_print(r->memory, "M%s", attribute(node, "points")),
                             o);
    return !is_named(node, "path") || read_svg_path(r->memory, attribute(node, "d"), o);
}

static bool is_hidden(const xmlNode *node) {
    const char *style = attribute(node, "style");
    return !strcmp(attribute(node, "display"), "none") ||
           !strcmp(attribute(node, "visibility"), "hidden") || strstr(style, "display:none") ||
           strstr(style, "display: none") || strstr(style, "visibility:hidden");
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

static bool visit(svg_reader *r, const xmlNode *node, mat map, bool is_wanted, int depth) {
    if (node->type != XML_ELEMENT_NODE) return true;
    location where = {r->path, (int)xmlGetLineNo(node)};
    if (depth > DEEPEST || ++r->work > MOST_ELEMENTS)
        return FAIL(r->error, where,
                    "it has too many shapes, or uses itself; save the outline alone");
    is_wanted |= r->id && (!strcmp(attribute(node, "id"), r->id) ||
                           !strcmp(attribute(node, "label"), r->id) ||
                           !strcmp(attribute(node, "data-name"), r->id));
    if (!r->id && is_hidden(node)) return true;
    if (!read_svg_transform(attribute(node, "transform"), &map))
        return FAIL(r->error, where, "its transform '%.60s' cannot be read",
                    attribute(node, "transform"));

    outline o = {0};
    if (!read_shape(r, node, &o))
        return FAIL(r->error, where, "the points of this <%s> cannot be read, or are too many",
                    node->name);
    r->work += o.count / 100.0 + (double)strlen(attribute(node, "d")) / 1000;
    for (uint32_t i = 0; i < o.count; i++)
        o.at[i] = sub(apply(&map, add(o.at[i], unit_axis(2))), unit_axis(2));
    if (o.count > 0 && is_wanted && length(box_size(outline_bounds(o))) < 1e6)
        PUSH(r->memory, r->shapes, o);

    if (node != r->root && (is_named(node, "svg") || is_named(node, "use")))
        map = place_contents(r, node, map);
    const xmlNode *used = is_named(node, "use") && *attribute(node, "href") == '#'
                              ? find_id(r, r->root, attribute(node, "href") + 1)
                              : NULL;
    if (used && !is_named(used, "symbol")) return visit(r, used, map, is_wanted, depth + 1);
    bool is_group = used || is_named(node, "svg") || is_named(node, "g") || is_named(node, "a") ||
                    is_named(node, "switch");
    for (const xmlNode *child = (used ? used : node)->children; child && is_group;
         child = child->next)
        if (!visit(r, child, map, is_wanted, depth + 1)) return false;
    return true;
}

static double box_area(outline o) {
    vec size = box_size(outline_bounds(o));
    return size.x * size.y;
}

static bool choose(const svg_reader *r, outline *found) {
    double largest = 0, backdrop = r->id ? INFINITY
                                         : 0.97 * greater(r->viewport.x, r->viewport.y) /
                                               lesser(r->viewport.x, r->viewport.y);
    for (uint32_t i = 0; i < r->shapes.count; i++)
        if (fabs(outline_area(r->shapes.at[i])) < backdrop)
            largest = greater(largest, box_area(r->shapes.at[i]));
    for (uint32_t i = r->shapes.count; i-- > 0;) {
        *found = r->shapes.at[i];
        if (r->shapes.count == 1 ||
            (fabs(outline_area(*found)) < backdrop && box_area(*found) >= TINY_SHAPE * largest))
            return true;
    }
    return r->id
               ? FAIL(r->error, in_file(r->path),
                      "no shape or group has the id or label '%s'; check it, or leave `id` out",
                      r->id)
               : FAIL(r->error, in_file(r->path),
                      "it has no path or shape to be seen; draw one, and turn any text into paths");
}

static bool read_document(svg_reader *r, outline *found) {
    box view = {all(0), pair_of(r, r->root, "width", "height")};
    if (!is_named(r->root, "svg") ||
        !(read_view_box(r->root, &view) || (view.high.x > 0 && view.high.y > 0)))
        return FAIL(
            r->error, in_file(r->path),
            "it has no <svg> with a viewBox or a width and height; save it again as plain SVG");
    r->viewport = box_size(view);
    double unit = 1 / lesser(r->viewport.x, r->viewport.y);
    mat map = {{xyz(unit, 0, 0), xyz(0, -unit, 0),
                xyz(-unit * box_center(view).x, unit * box_center(view).y, 1)}};
    return visit(r, r->root, map, !r->id, 0) && choose(r, found);
}

bool read_svg(arena *memory, const char *path, bytes file, const char *id, outline *found,
              fault *error) {
    bool is_wide = memchr(file.at, 0, file.size) != NULL; /* whatever it declares */
    if (is_wide) decode_text(memory, &file);
    xmlParserCtxt *parser = xmlNewParserCtxt();
    if (!parser) run_out_of_memory();
    xmlDoc *document =
        xmlCtxtReadMemory(parser, file.at, (int)file.size, NULL, is_wide ? "UTF-8" : NULL,
                          XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING |
                              (is_wide ? XML_PARSE_IGNORE_ENC : 0));
    const xmlError *problem = xmlCtxtGetLastError(parser);
    const char *cause = problem && problem->message ? problem->message : "it is empty";
    svg_reader r = {memory, path, id, error, xmlDocGetRootElement(document)};
    bool is_read = r.root ? read_document(&r, found)
                          : FAIL(error, (location){path, problem ? problem->line : 0},
                                 "it is not sound XML (%.*s); save it again",
                                 (int)strcspn(cause, "\n"), cause);
    xmlFreeDoc(document);
    xmlFreeParserCtxt(parser);
    return is_read;
}
