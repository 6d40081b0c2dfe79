/* The page that plays a blob: the viewer, and the runtime as WebAssembly. */
#ifndef OUTPUT_HTML_H
#define OUTPUT_HTML_H

#include "base/files.h"

/* False, with the way to mend that, if this build has no page. */
bool check_page(fault *error);

/* With an empty blob, it is the studio's, and asks its server for one. */
void write_page(FILE *out, const char *title, bytes blob);

#endif
