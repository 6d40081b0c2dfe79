/* A scene as plain data. The schema in lua/ has checked every value and filled in the defaults, so
 * a reader need only ask which of the allowed forms a value has. */
#ifndef SCRIPT_VALUE_H
#define SCRIPT_VALUE_H

#include "base/fault.h"
#include "base/vec.h"

#include <stdint.h>

typedef enum value_form {
    VALUE_NUMBER, /* a boolean is 0 or 1 */
    VALUE_TEXT,
    VALUE_FUNCTION,
    VALUE_LIST,
    VALUE_OBJECT /* what a constructor made; its list, if it takes one, is the field "items" */
} value_form;

typedef struct value {
    value_form form;
    location where; /* of an object or a function */
    double number;
    const char *text; /* for an object, the name of its constructor */
    int function;     /* the script's handle; equal for the same closure */
    uint32_t count;
    const struct value **items;
    const char **names; /* of an object's items, sorted */
} value;

/* Null if the field was left out and has no default. */
const value *field(const value *object, const char *name);

double number_field(const value *object, const char *name);

/* From {x, y, z}, or from one number for all three. */
vec as_vec(const value *v);
vec vec_field(const value *object, const char *name);

/* Whether kn.<constructor> made it. */
bool is_a(const value *v, const char *constructor);

/* Whether they hold the same, wherever they were written. Either may be null. */
bool same_value(const value *a, const value *b);

/* The same for some fields of two objects. `names` end with a null. */
bool same_fields(const value *a, const value *b, const char *const *names);

/* Stirs what a value holds into a hash. Functions count only within one script. */
uint64_t hash_value(uint64_t hash, const value *v);

#endif
