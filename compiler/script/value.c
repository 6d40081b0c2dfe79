#include "script/value.h"

#include "base/table.h"

#include <string.h>

const value *field(const value *object, const char *name) {
    for (uint32_t i = 0; i < object->count; i++)
        if (strcmp(object->names[i], name) == 0) return object->items[i];
    return NULL;
}

double number_field(const value *object, const char *name) {
    const value *v = field(object, name);
    return v ? v->number : 0;
}

vec as_vec(const value *v) {
    if (v->form == VALUE_NUMBER) return all(v->number);
    return xyz(v->items[0]->number, v->items[1]->number, v->items[2]->number);
}

vec vec_field(const value *object, const char *name) {
    const value *v = field(object, name);
    return v ? as_vec(v) : all(0);
}

bool is_a(const value *v, const char *constructor) {
    return v->form == VALUE_OBJECT && strcmp(v->text, constructor) == 0;
}

bool same_value(const value *a, const value *b) {
    if (a == b) return true;
    if (!a || !b || a->form != b->form || a->number != b->number || a->function != b->function ||
        a->count != b->count || (a->text && strcmp(a->text, b->text) != 0))
        return false;
    for (uint32_t i = 0; i < a->count; i++) {
        if (a->names && strcmp(a->names[i], b->names[i]) != 0) return false;
        if (!same_value(a->items[i], b->items[i])) return false;
    }
    return true;
}

bool same_fields(const value *a, const value *b, const char *const *names) {
    while (*names && same_value(field(a, *names), field(b, *names))) names++;
    return !*names;
}

uint64_t hash_value(uint64_t hash, const value *v) {
    const double own[] = {v->form, v->number, v->function, v->count};
    hash = hash_bytes(hash, own, sizeof own);
    if (v->text) hash = hash_bytes(hash, v->text, strlen(v->text) + 1);
    for (uint32_t i = 0; i < v->count; i++)
        hash = hash_value(v->names ? hash_bytes(hash, v->names[i], strlen(v->names[i]) + 1) : hash,
                          v->items[i]);
    return hash;
}
