#include "output/html.h"
#include "base/assets.h"
#include "base/quote.h"
#include "output/formats.h"

#define LARGEST_SHARED (256 * MEGABYTE) /* within a browser's longest text */

bool check_page(fault *error) {
    return find_asset("web/page.js") ||
           FAIL(error, in_file("knead"),
                "this build has no viewer, which needs Node and clang; run `make setup all`");
}

static void write_asset(FILE *out, const char *path) {
    fwrite(find_asset(path)->at, 1, find_asset(path)->size, out);
}

static void write_base64(FILE *out, const char *id, const unsigned char *data, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    fprintf(out, "<script type=\"text/plain\" id=\"%s\">", id);
    for (size_t at = 0; at < size; at += 3) {
        uint32_t bits = 0;
        for (size_t i = 0; i < 3; i++) bits = bits << 8 | (at + i < size ? data[at + i] : 0);
        for (size_t i = 0; i < 4; i++)
            fputc(at + i <= size ? digits[bits >> (18 - 6 * i) & 63] : '=', out);
    }
    fputs("</script>\n", out);
}

void write_page(FILE *out, const char *title, bytes blob) {
    fputs("<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><title>Knead</title><link "
          "rel=\"icon\" href=\"data:,\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<style>",
          out);
    write_asset(out, "compiler/studio/web/page.css");
    fputs("</style>\n<body data-title=", out);
    quote_xml(out, title);
    fputs(">\n", out);
    write_base64(out, "runtime", find_asset("web/runtime.wasm")->at,
                 find_asset("web/runtime.wasm")->size);
    if (blob.size) write_base64(out, "blob", (const unsigned char *)blob.at, blob.size);
    fputs("<script>", out);
    write_asset(out, "web/page.js");
    fputs("</script></body></html>\n", out);
}

bool write_html(export_job *job) {
    if (!check_page(job->error)) return false;
    if (job->plan.file.size > LARGEST_SHARED)
        return FAIL(job->error, in_file(job->path),
                    "the blob has %zu MB, and a page may hold %zu; use fewer nodes",
                    job->plan.file.size / MEGABYTE, LARGEST_SHARED / MEGABYTE);
    write_page(job->file->stream,
               arena_print(job->memory, "%.*s", (int)(extension_of(job->path) - name_of(job->path)),
                           name_of(job->path)),
               job->plan.file);
    return true;
}
