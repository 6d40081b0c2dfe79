#include "geometry/asset/fbx_objects.h"

#include "base/table.h"
#include "geometry/asset/companions.h"

#include <string.h>

enum {
    OLDEST_VERSION = 7000,
    FIRST_NUMBER = 4 /* of a property's values: before it are its name, two types and its flags */
};

/* A binary file has "Name\0\1Class", and a text one "Class::Name". */
static const char *name_in(const fbx_document *d, bytes text) {
    const char *name = arena_print(d->memory, "%.*s", (int)text.size, text.size ? text.at : ""),
               *colons = d->is_binary ? NULL : strstr(name, "::");
    return colons ? colons + 2 : name;
}

static const fbx_record *find_defaults(const fbx_record *root, const char *type) {
    const fbx_record *definitions = fbx_child(root, "Definitions");
    for (const fbx_record *r = definitions ? definitions->child : NULL; r; r = r->next)
        if (is_text(fbx_value_at(r, 0).data, type)) return fbx_child(r, "PropertyTemplate");
    return NULL;
}

static void link_objects(fbx_document *d, const fbx_record *root) {
    const fbx_record *objects = fbx_child(root, "Objects"), *links = fbx_child(root, "Connections"),
                     *model_defaults = find_defaults(root, "Model");
    table of_id = {0};
    *table_slot(d->memory, &of_id, 0) = 0;
    PUSH(d->memory, d->objects, (fbx_object){.name = "RootNode", .node = NO_INDEX});
    for (const fbx_record *r = objects ? objects->child : NULL; r; r = r->next) {
        uint32_t *index = table_slot(d->memory, &of_id, (uint64_t)fbx_value_at(r, 0).integer);
        if (*index != 0) *index = d->objects.count;
        PUSH(d->memory, d->objects,
             (fbx_object){r, is_text(r->name, "Model") ? model_defaults : NULL,
                          name_in(d, fbx_value_at(r, 1).data), .node = NO_INDEX});
    }
    for (const fbx_record *r = links ? links->child : NULL; r; r = r->next) {
        uint32_t child = table_find(&of_id, (uint64_t)fbx_value_at(r, 1).integer),
                 parent = table_find(&of_id, (uint64_t)fbx_value_at(r, 2).integer);
        if (child == NO_INDEX || parent == NO_INDEX || fbx_value_at(r, 2).type == 'S') continue;
        bytes property = fbx_value_at(r, 3).data;
        fbx_object *all = d->objects.at;
        PUSH(d->memory, all[parent].children, (fbx_link){&all[child], property});
        PUSH(d->memory, all[child].parents, (fbx_link){&all[parent], property});
    }
}

bool open_fbx(arena *memory, const char *path, fbx_document *d, fault *error) {
    bytes file;
    size_t stop;
    if (!read_file(memory, path, LARGEST_ASSET_FILE, &file, error)) return false;
    *d = (fbx_document){memory, .is_binary = is_binary_fbx(file)};
    if (!d->is_binary) decode_text(memory, &file);
    const fbx_record *root = parse_fbx(memory, file, &stop);
    if (!root)
        return FAIL(error, in_file(path),
                    "it cannot be read as .fbx (it is damaged or cut short at byte %zu of %zu); "
                    "export it again",
                    stop, file.size);
    d->version =
        fbx_value_at(fbx_child(fbx_child(root, "FBXHeaderExtension"), "FBXVersion"), 0).integer;
    if (d->version < OLDEST_VERSION)
        return FAIL(error, in_file(path),
                    "it cannot be read as .fbx (%s); export it as FBX 2011 or later",
                    d->version ? "its version is too old" : "it states no version");
    d->settings.record = fbx_child(root, "GlobalSettings");
    link_objects(d, root);
    return true;
}

bool is_fbx_object(const fbx_object *o, const char *type, const char *kind) {
    return o->record && is_text(o->record->name, type) &&
           (!kind || is_text(fbx_value_at(o->record, 2).data, kind));
}

fbx_object_list fbx_children(arena *memory, fbx_object_list parents, const char *type,
                             const char *kind) {
    fbx_object_list found = {0};
    for (uint32_t i = 0; i < parents.count; i++)
        for (uint32_t k = 0; k < parents.at[i]->children.count; k++) {
            fbx_link link = parents.at[i]->children.at[k];
            if (!link.property.size && is_fbx_object(link.object, type, kind))
                PUSH(memory, found, link.object);
        }
    return found;
}

static const fbx_record *find_property(const fbx_record *owner, const char *name) {
    const fbx_record *all = fbx_child(owner, "Properties70"), *r = all ? all->child : NULL;
    while (r && !is_text(fbx_value_at(r, 0).data, name)) r = r->next;
    return r;
}

static double number_at(const fbx_object *o, const char *name, uint32_t index, double otherwise) {
    const fbx_record *own = find_property(o->record, name);
    fbx_value v = fbx_value_at(own ? own : find_property(o->defaults, name), FIRST_NUMBER + index);
    return (v.type == 'D' || v.type == 'L') && isfinite(v.number) ? v.number : otherwise;
}

double fbx_number(const fbx_object *o, const char *property, double otherwise) {
    return number_at(o, property, 0, otherwise);
}

vec fbx_vector(const fbx_object *o, const char *property, double otherwise) {
    return xyz(number_at(o, property, 0, otherwise), number_at(o, property, 1, otherwise),
               number_at(o, property, 2, otherwise));
}
