/* The syntax of FBX 7, binary or text: a tree of named records, each with a list of values. */
#ifndef GEOMETRY_ASSET_FBX_RECORDS_H
#define GEOMETRY_ASSET_FBX_RECORDS_H

#include "base/files.h"

typedef struct fbx_value {
    char type; /* as in a binary file: a capital for one value, or 't' for an array in text */
    bool is_deflated;
    uint32_t count; /* of a binary array */
    int64_t integer;
    double number;
    bytes data; /* of a text or an array, in the file; no zero follows it */
} fbx_value;

typedef struct fbx_record {
    bytes name;
    const fbx_value *values;
    uint32_t value_count;
    const struct fbx_record *child, *next; /* or null */
} fbx_record;

/* Gives the root, which points into `file`. Null if it is damaged, and `stop` is then the byte at
 * which reading stopped. */
const fbx_record *parse_fbx(arena *memory, bytes file, size_t *stop);

bool is_binary_fbx(bytes file);
bool is_text(bytes slice, const char *text);

/* These take null for a record, and give null or an empty value for what is not there. */
const fbx_record *fbx_child(const fbx_record *record, const char *name);
fbx_value fbx_value_at(const fbx_record *record, uint32_t index);

typedef LIST(double) fbx_array;

/* The array that a child holds. Empty if there is none, or it is damaged. */
fbx_array read_fbx_array(arena *memory, const fbx_record *record, const char *name);

#endif
