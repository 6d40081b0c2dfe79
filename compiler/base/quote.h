/* Writes a user's text into other formats, where it must stay text. Bytes that are not UTF-8 become
 * the replacement character. */
#ifndef BASE_QUOTE_H
#define BASE_QUOTE_H

#include <stdio.h>

/* These two write the quotation marks as well. */
void quote_json(FILE *out, const char *text);
void quote_xml(FILE *out, const char *text);

/* As one cell, in quotation marks if it needs them. An apostrophe goes before what a spreadsheet
 * would run as a formula. */
void quote_csv(FILE *out, const char *text);

/* The same, but a number such as -1 stays a number. */
void quote_csv_value(FILE *out, const char *text);

/* As one word of a POSIX shell. */
void quote_shell(FILE *out, const char *text);

/* As one word of an OBJ: white space, # and \ become underscores. */
void quote_word(FILE *out, const char *text);

#endif
