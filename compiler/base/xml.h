/* XML documents, through libxml2. Nothing outside the text is ever loaded. */
#ifndef BASE_XML_H
#define BASE_XML_H

#include "base/files.h"

#include <libxml/tree.h>

/* The document has a root, and is the caller's to free with xmlFreeDoc. `path` is for errors. */
xmlDoc *parse_xml(arena *memory, const char *path, bytes text, fault *error);

bool is_element(const xmlNode *node, const char *name);

/* The first element of that name from `node` on among its siblings, or null. */
const xmlNode *find_element(const xmlNode *node, const char *name);

/* In any namespace and either case; "" if it is not there. */
const char *attribute(const xmlNode *node, const char *name);

location place_of(const char *path, const xmlNode *node);

#endif
