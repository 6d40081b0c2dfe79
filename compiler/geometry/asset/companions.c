#include "geometry/asset/companions.h"

#include <ctype.h>
#include <stdlib.h>

const char *companion_name(arena *memory, const char *from, const char *uri) {
    char *plain = arena_print(memory, "%s", uri), *to = plain;
    if (find_companion(memory, from, uri)) return plain;
    for (; *uri; uri++) {
        bool is_escape =
            *uri == '%' && isxdigit((unsigned char)uri[1]) && isxdigit((unsigned char)uri[2]);
        *to++ = (char)(is_escape ? strtol((char[]){uri[1], uri[2], 0}, NULL, 16) : *uri);
        if (is_escape) uri += 2;
    }
    *to = '\0';
    return plain;
}
