/* Binary data in text. */
#ifndef BASE_BASE64_H
#define BASE_BASE64_H

#include "base/files.h"

/* Skips white space. False if the text has any other character that is not base 64. */
bool decode_base64(arena *memory, const char *text, size_t size, bytes *decoded);

#endif
