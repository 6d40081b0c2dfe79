/* libxml2 refuses any text of over 10 MB, such as an embedded picture, unless it is told to lift
 * all of its limits. So they are lifted, and the two that guard against a hang are kept here. */
#include "base/xml.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <string.h>
#include <strings.h>

enum { DEEPEST_ELEMENT = 256 }; /* libxml2's own limit */

/* Only entities that hold entities can grow without bound. */
static void declare_entity(void *context, const xmlChar *name, int type, const xmlChar *public_id,
                           const xmlChar *system_id, xmlChar *content) {
    xmlParserCtxt *parser = context;
    if (content && strpbrk((const char *)content, "&%")) parser->options &= ~XML_PARSE_HUGE;
    xmlSAX2EntityDecl(context, name, type, public_id, system_id, content);
}

static void start_element(void *context, const xmlChar *name, const xmlChar *prefix,
                          const xmlChar *uri, int namespace_count, const xmlChar **namespaces,
                          int attribute_count, int defaulted_count, const xmlChar **attributes) {
    xmlParserCtxt *parser = context;
    if (parser->nodeNr < DEEPEST_ELEMENT) {
        xmlSAX2StartElementNs(context, name, prefix, uri, namespace_count, namespaces,
                              attribute_count, defaulted_count, attributes);
        return;
    }
    *(bool *)parser->_private = true;
    xmlStopParser(parser);
}

xmlDoc *parse_xml(arena *memory, const char *path, bytes text, fault *error) {
    bool is_wide = memchr(text.at, 0, text.size) != NULL; /* whatever it declares */
    bool is_too_deep = false;
    if (is_wide) decode_text(memory, &text);
    xmlParserCtxt *parser = xmlNewParserCtxt();
    if (!parser) run_out_of_memory();
    parser->sax->entityDecl = declare_entity;
    parser->sax->startElementNs = start_element;
    parser->_private = &is_too_deep;
    xmlDoc *document = xmlCtxtReadMemory(
        parser, text.at, (int)text.size, NULL, is_wide ? "UTF-8" : NULL,
        XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING | XML_PARSE_HUGE |
            XML_PARSE_BIG_LINES | (is_wide ? XML_PARSE_IGNORE_ENC : 0));
    const xmlError *problem = xmlCtxtGetLastError(parser);
    const char *cause = problem && problem->message ? problem->message : "it is empty";
    bool is_sound = !is_too_deep && xmlDocGetRootElement(document);
    if (is_too_deep)
        describe_fault(error, in_file(path), "its elements lie over %d deep; ungroup them",
                       DEEPEST_ELEMENT);
    else if (!is_sound)
        describe_fault(error, (location){path, problem ? problem->line : 0},
                       "it is not sound XML (%.*s); save it again", (int)strcspn(cause, "\n"),
                       cause);
    if (!is_sound) xmlFreeDoc(document);
    xmlFreeParserCtxt(parser);
    return is_sound ? document : NULL;
}

bool is_element(const xmlNode *node, const char *name) {
    return node->type == XML_ELEMENT_NODE && strcmp((const char *)node->name, name) == 0;
}

const xmlNode *find_element(const xmlNode *node, const char *name) {
    while (node && !is_element(node, name)) node = node->next;
    return node;
}

const char *attribute(const xmlNode *node, const char *name) {
    for (const xmlAttr *a = node->properties; a; a = a->next)
        if (strcasecmp((const char *)a->name, name) == 0 && a->children && a->children->content)
            return (const char *)a->children->content;
    return "";
}

location place_of(const char *path, const xmlNode *node) {
    long line = xmlGetLineNo(node);
    return (location){path, line > 0 ? (int)line : 0};
}
