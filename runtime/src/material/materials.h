/* The list of materials, which KN_MATERIALS in blob/format.h names. */
#ifndef KN_MATERIALS_H
#define KN_MATERIALS_H

#include "body/material.h"

/* What is wrong with a model's sections, or null. Whatever passes is safe to step and to read. */
const char *kn_check_model(const kn_model_data *data);

/* Fills in the rest of a model whose data has passed. */
void kn_describe_model(kn_model *model, double step);

#endif
