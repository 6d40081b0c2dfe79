#include "base/quote.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* The length of a character beyond ASCII that XML and JSON both allow, or 0. */
static size_t sequence_length(const unsigned char *text) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t size = *text >= 0xf0 ? 4 : *text >= 0xe0 ? 3 : 2;
    uint32_t code = *text & 0xffu >> size;
    for (size_t i = 1; i < size; i++) {
        if ((text[i] & 0xc0) != 0x80) return 0;
        code = code << 6 | (text[i] & 0x3f);
    }
    bool is_valid = *text >= 0xc0 && code >= least[size] && code <= 0x10ffff &&
                    code >> 11 != 0x1b && code >> 1 != 0x7fff;
    return is_valid ? size : 0;
}

/* `escape` is a format for the code of each special character. */
static void quote(FILE *out, const char *text, const char *special, const char *escape) {
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        size_t size = *c < ' ' ? 0 : *c < 0x80 ? 1 : sequence_length(c);
        if (size == 0) fputs("\xef\xbf\xbd", out);
        else if (strchr(special, *c)) fprintf(out, escape, *c);
        else c += fwrite(c, 1, size, out) == size ? size - 1 : 0;
    }
}

void quote_json(FILE *out, const char *text) {
    fputc('"', out);
    quote(out, text, "\"\\", "\\u%04x");
    fputc('"', out);
}

void quote_xml(FILE *out, const char *text) {
    fputc('"', out);
    quote(out, text, "\"&<>", "&#%d;");
    fputc('"', out);
}

void quote_word(FILE *out, const char *text) {
    quote(out, text, " #\\", "_");
}

static void put_escaped(FILE *out, const char *text, char mark, const char *inner_mark) {
    for (; *text; text++)
        if (*text == mark) fputs(inner_mark, out);
        else fputc(*text, out);
}

void quote_csv(FILE *out, const char *text) {
    char first = text[strspn(text, " \t\r\n")]; /* some spreadsheets trim a cell first */
    const char *mark = strpbrk(text, ",\"\r\n") ? "\"" : "";
    fputs(mark, out);
    if (first && strchr("=+-@", first)) fputc('\'', out);
    put_escaped(out, text, '"', "\"\"");
    fputs(mark, out);
}

void quote_csv_value(FILE *out, const char *text) {
    char *end;
    (void)strtod(text, &end);
    bool is_number = !*end && !text[strspn(text, " +-.0123456789eE")]; /* not -inf, or hex */
    if (is_number) fputs(text, out);
    else quote_csv(out, text);
}

void quote_shell(FILE *out, const char *text) {
    fputc('\'', out);
    put_escaped(out, text, '\'', "'\\''");
    fputc('\'', out);
}
