/* Makes binary files from text. */
#ifndef SUPPORT_PACK_H
#define SUPPORT_PACK_H

#include "support/workbench.h"

/* Copies the text, but stores the numbers between < and > as binary. A letter gives the type of
 * those after it: b, s, i and l for 1, 2, 4 and 8 bytes, f and d for floats. A capital is
 * big-endian. */
bytes pack(const char *text);

#endif
