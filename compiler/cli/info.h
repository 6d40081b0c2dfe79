/* Describes a blob on standard output. */
#ifndef CLI_INFO_H
#define CLI_INFO_H

#include "knead.h"

void print_info(const kn_blob *blob, size_t size);
void print_info_as_json(const kn_blob *blob, size_t size);

#endif
