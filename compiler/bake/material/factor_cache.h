/* Keeps an elastic body's factor from one bake to the next. */
#ifndef BAKE_MATERIAL_FACTOR_CACHE_H
#define BAKE_MATERIAL_FACTOR_CACHE_H

#include "bake/body/model.h"

/* Of all that the factor depends on; `moduli` are its tets'. 0 if there is no cache. */
uint64_t factor_key(const model *m, const void *moduli, size_t size);

bool load_factor(model *m, uint64_t key);
void save_factor(const model *m, uint64_t key);

#endif
