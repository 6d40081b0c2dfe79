#include "bake/body/weave.h"

#include <string.h>

/* In each named draft, a row is the one above it moved `shift` to the left. */
static void read_draft(arena *memory, const value *given, loom *l) {
    static const struct {
        const char *name, *row;
        uint32_t shift, repeats;
    } named[] = {{"plain", "10", 1, 1},
                 {"twill", "1100", 1, 1},
                 {"satin", "11110", 2, 1},
                 {"basket", "1100", 2, 2}};
    size_t kind = 0;
    while (given->form == VALUE_TEXT && strcmp(named[kind].name, given->text) != 0) kind++;
    l->draft_columns =
        given->form == VALUE_TEXT ? (uint32_t)strlen(named[kind].row) : given->items[0]->count;
    l->draft_rows = given->form == VALUE_TEXT ? l->draft_columns : given->count;
    bool *cells = NEW(memory, bool, (size_t)l->draft_rows * l->draft_columns);
    l->draft = cells;
    for (uint32_t row = 0; row < l->draft_rows; row++)
        for (uint32_t column = 0; column < l->draft_columns; column++)
            *cells++ =
                given->form == VALUE_TEXT
                    ? named[kind].row[(column + row / named[kind].repeats * named[kind].shift) %
                                      l->draft_columns] == '1'
                    : given->items[row]->items[column]->number != 0;
}

const value *yarn_of(const value *declared, int family) {
    return field(declared, family && field(declared, "weft") ? "weft" : "warp");
}

bool build_weave(arena *memory, const value *declared, weave *cloth, fault *error) {
    loom l;
    for (int i = 0; i < 2; i++) {
        l.threads[i] = (uint32_t)field(declared, "threads")->items[i]->number;
        l.diameter[i] = number_field(yarn_of(declared, i), "diameter");
        l.spacing[i] = number_field(yarn_of(declared, i), "spacing");
    }
    l.height[0] =
        field(declared, "crimp_height") ? number_field(declared, "crimp_height") : l.diameter[1];
    l.height[1] = greater(l.diameter[0] + l.diameter[1] - l.height[0], 0);
    read_draft(memory, field(declared, "draft"), &l);
    return weave_cloth(memory, &l, cloth, declared->where, error);
}
