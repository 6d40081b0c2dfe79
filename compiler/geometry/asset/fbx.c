#include "geometry/asset/fbx.h"

#include "base/table.h"

#include <assimp/scene.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A string that may hold zeros. In a binary FBX, a text is "S", four bytes of length, and itself.
 */
#define PATTERN(text) ((bytes){text, sizeof(text) - 1})

static char *find_bytes(bytes file, const char *from, bytes pattern) {
    const char *end = file.at + file.size;
    for (; (from = memchr(from, *pattern.at, (size_t)(end - from))) != NULL; from++)
        if ((size_t)(end - from) >= pattern.size && memcmp(from, pattern.at, pattern.size) == 0)
            return (char *)from;
    return NULL;
}

/* The two are of one size, since a binary file is full of offsets. */
static void replace_all(bytes file, bytes old, bytes fresh) {
    for (char *at = file.at; (at = find_bytes(file, at, old)) != NULL; at += old.size)
        memcpy(at, fresh.at, fresh.size);
}

void expose_visibility(bytes file) {
    replace_all(file, PATTERN("VisibilityS\12\0\0\0VisibilityS\0\0\0\0"),
                PATTERN("VisibilityS\6\0\0\0doubleS\4\0\0\0    "));
    replace_all(file, PATTERN("\"Visibility\", \"Visibility\""),
                PATTERN("\"Visibility\", \"double\"    "));
    replace_all(file, PATTERN("\"Visibility\",\"Visibility\""),
                PATTERN("\"Visibility\",\"double\"    "));
}

/* Each name lies just before the pattern, back to a zero or a colon. */
static void add_names_before(arena *memory, bytes file, bytes pattern, name_list *names) {
    for (char *end = file.at; (end = find_bytes(file, end, pattern)) != NULL; end += pattern.size) {
        const char *start = end;
        while (start > file.at + 1 && start[-1] && start[-1] != '"' &&
               memcmp(start - 2, "::", 2) != 0)
            start--;
        PUSH(memory, *names, arena_print(memory, "%.*s", (int)(end - start), start));
    }
}

name_list find_detail_groups(arena *memory, bytes file) {
    name_list names = {0};
    add_names_before(memory, file, PATTERN("\0\1ModelS\10\0\0\0LodGroup"), &names);
    add_names_before(memory, file, PATTERN("\", \"LodGroup\""), &names);
    return names;
}

/* Versions of Assimp store one key as different types. */
static double number_in(const struct aiMetadata *data, const char *key, double otherwise) {
    for (unsigned i = 0; data && i < data->mNumProperties; i++) {
        const void *value = data->mValues[i].mData;
        if (!value || strcmp(data->mKeys[i].data, key) != 0) continue;
        switch (data->mValues[i].mType) {
        case AI_BOOL: return *(const bool *)value;
        case AI_INT32: return *(const int32_t *)value;
        case AI_FLOAT: return *(const float *)value;
        case AI_DOUBLE: return *(const double *)value;
        default: break;
        }
    }
    return otherwise;
}

bool is_hidden_in_fbx(const struct aiNode *node) {
    return number_in(node->mMetaData, "Visibility", 1) == 0 ||
           number_in(node->mMetaData, "Show", 1) == 0;
}

/* NO_INDEX if the name gives none. Also gives a hash of what is before it. */
static uint32_t level_in_name(const char *name, uint64_t *stem) {
    const char *suffix = strrchr(name, '_');
    char *end;
    if (!suffix || strncasecmp(suffix, "_LOD", 4) != 0 || !isdigit((unsigned char)suffix[4]))
        return NO_INDEX;
    uint32_t level = (uint32_t)strtoul(suffix + 4, &end, 10);
    *stem = hash_bytes(0, name, (size_t)(suffix - name));
    return *end ? NO_INDEX : level;
}

static void hide_by_name(asset *a) {
    table finest = {0};
    uint64_t stem = 0;
    for (asset_node *n = a->nodes.at; n < a->nodes.at + a->nodes.count; n++) {
        uint32_t level = level_in_name(n->name, &stem);
        if (level < table_find(&finest, stem)) *table_slot(a->memory, &finest, stem) = level;
    }
    for (asset_node *n = a->nodes.at; n < a->nodes.at + a->nodes.count; n++) {
        uint32_t level = level_in_name(n->name, &stem);
        if (level != NO_INDEX && level > table_find(&finest, stem)) n->is_hidden = true;
    }
}

void hide_coarse_levels(asset *a, name_list groups) {
    for (uint32_t i = 0; i < a->nodes.count; i++) {
        uint32_t parent = a->nodes.at[i].parent;
        for (uint32_t k = 0; k < groups.count && parent != NO_INDEX; k++)
            if (strcmp(a->nodes.at[parent].name, groups.at[k]) == 0)
                a->nodes.at[i].is_hidden = i != parent + 1;
    }
    hide_by_name(a);
}

/* FBX's unit is in centimetres. A file whose axes make no sense is left as it lies. */
void read_fbx_frame(asset *a, const struct aiScene *scene) {
    static const char *const keys[3][2] = {
        {"CoordAxis", "CoordAxisSign"}, {"UpAxis", "UpAxisSign"}, {"FrontAxis", "FrontAxisSign"}};
    double unit = number_in(scene->mMetaData, "UnitScaleFactor", 1) / 100;
    if (unit > 0 && isfinite(unit)) a->unit = unit;
    int axes[3][3] = {{0}}, used = 0;
    for (int row = 0; row < 3; row++)
        for (int axis = 0; axis < 3; axis++) {
            if (number_in(scene->mMetaData, keys[row][0], row) != axis) continue;
            axes[row][axis] = number_in(scene->mMetaData, keys[row][1], 1) < 0 ? -1 : 1;
            used |= 1 << axis;
        }
    if (used == 7) memcpy(a->axes, axes, sizeof axes);
    else add_asset_warning(a, "its axes are not three different ones, so Y is taken as up");
}
