/* Finds the outline that an SVG is about: its topmost shape that is neither tiny nor a backdrop, or
 * the silhouette of all of them. */
#include "outline/read.h"
#include "outline/svg_shapes.h"

#define TINY_SHAPE 0.1 /* of the largest one's box */
#define BACKDROP 0.97  /* of the page's area */
#define JOINING 0.005  /* of the page's side: how far apart a hand leaves ends that should meet */
#define STRAY 0.01     /* of a silhouette: less than this is not missed */
#define MOST_INK 2e3   /* squares of the drawing's size, that its silhouette may take to paint */
#define THINNEST_INK 0.01 /* of that size */

/* Sizes are of boxes, since the area of a figure of eight cancels. */
static double box_area(const strand *s) {
    vec size = box_size(outline_bounds(s->points));
    return size.x * size.y;
}

static bool is_loop(const strand *s) {
    return !is_straight(s->points) && (s->is_closed || !s->is_segments);
}

static bool is_bent(const strand *s) {
    return !is_straight(s->points);
}

/* Icons often have a frame with neither fill nor stroke. */
static bool is_painted(const strand *s) {
    return s->width > 0 || (s->is_filled && (s->is_closed || !is_straight(s->points)));
}

static strand_list pick(arena *memory, strand_list strands, bool fits(const strand *),
                        double backdrop) {
    strand_list shapes = {0};
    for (uint32_t i = 0; i < strands.count; i++)
        if (fabs(outline_area(strands.at[i].points)) < backdrop && fits(&strands.at[i]))
            PUSH(memory, shapes, strands.at[i]);
    return shapes;
}

/* Of an element that draws several, the largest. */
static const strand *topmost(strand_list shapes) {
    const strand *best = NULL;
    double largest = 0, best_area = 0;
    for (uint32_t i = 0; i < shapes.count; i++) largest = greater(largest, box_area(&shapes.at[i]));
    for (const strand *s = shapes.at; s < shapes.at + shapes.count; s++) {
        if (box_area(s) < TINY_SHAPE * largest) continue;
        if (!best || s->element > best->element ||
            (s->element == best->element && box_area(s) >= best_area))
            best_area = box_area(best = s);
    }
    return best;
}

static outline take_one(arena *memory, const char *path, const drawing *d, strand_list shapes) {
    const strand *taken = topmost(shapes);
    const xmlNode *element = d->elements.at[taken->element];
    const char *id = attribute(element, "id");
    vec size = box_size(outline_bounds(taken->points));
    if (shapes.count > 1)
        note_at(
            place_of(path, element),
            "of its %u shapes, took the topmost that is not tiny: this <%s%s>, which is %.0f%% of "
            "the "
            "page wide and %.0f%% high; give `whole = true` for the whole drawing's silhouette, "
            "or `id` for another shape",
            shapes.count, element->name, *id ? arena_print(memory, " id=\"%.60s\"", id) : "",
            100 * size.x, 100 * size.y);
    return taken->points;
}

/* The area that is painted for it. A line is as slow to paint as a band of THINNEST_INK. */
static double ink_of(const strand *s, double size) {
    double band = s->width + THINNEST_INK * size, ink = box_area(s);
    for (uint32_t i = 1; i < s->points.count; i++)
        ink += band * distance(s->points.at[i - 1], s->points.at[i]) + s->width * s->width;
    return ink;
}

static bool take_whole(arena *memory, const char *path, strand_list shapes, outline *found,
                       fault *error) {
    box bounds = empty_box();
    for (const strand *s = shapes.at; s < shapes.at + shapes.count; s++)
        bounds = box_union(bounds, box_grown(outline_bounds(s->points), s->width / 2));
    double size = largest_of(box_size(bounds)), ink = 0, left_out;
    for (uint32_t i = 0; i < shapes.count; i++) ink += ink_of(&shapes.at[i], size);
    if (ink > MOST_INK * size * size)
        return FAIL(
            error, in_file(path),
            "its shapes cover each other too many times for `whole`; unite them in your editor");
    *found = silhouette_of_strands(memory, shapes, &left_out);
    if (left_out > STRAY)
        warn_at(
            in_file(path),
            "its silhouette is in separate pieces, and all but the largest (%.0f%% of it) are left "
            "out; make them touch",
            100 * (1 - left_out));
    return true;
}

static bool choose(arena *memory, const char *path, const drawing *d, svg_choice choice,
                   outline *found, fault *error) {
    double backdrop = choice.id || d->elements.count == 1 ? INFINITY : BACKDROP * d->page_area;
    strand_list joined = join_strands(memory, d->strands, JOINING),
                shapes = pick(memory, joined, choice.is_whole ? is_painted : is_loop, backdrop);
    if (shapes.count == 0) shapes = pick(memory, joined, is_bent, backdrop);
    if (shapes.count && choice.is_whole) return take_whole(memory, path, shapes, found, error);
    if (shapes.count) {
        *found = take_one(memory, path, d, shapes);
        return true;
    }
    if (joined.count && !is_bent(joined.at))
        return FAIL(
            error, in_file(path),
            "its lines are straight and do not meet, so they enclose nothing; join their ends");
    return choice.id
               ? FAIL(error, in_file(path),
                      "no shape or group has the id or label '%s'; check it, or leave `id` out",
                      choice.id)
               : FAIL(error, in_file(path),
                      "it has no path or shape to be seen; draw one, and turn any text or picture "
                      "into paths");
}

bool read_svg(arena *memory, const char *path, bytes file, svg_choice choice, outline *found,
              fault *error) {
    xmlDoc *document = parse_xml(memory, path, file, error);
    drawing d;
    bool is_read =
        document &&
        read_svg_shapes(memory, path, xmlDocGetRootElement(document), choice.id, &d, error) &&
        choose(memory, path, &d, choice, found, error);
    xmlFreeDoc(document);
    return is_read;
}
