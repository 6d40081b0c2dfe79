/* Runs every snippet of the manual. Fragments are given the surroundings that they imply. */
#include "base/assets.h"
#include "support/shell.h"
#include "support/testing.h"

#include <glob.h>

static void run(const char *page, const char *line) {
    outcome o = run_shell(TEXT("PATH=\"$BUILD:$PATH\"; set -e; %s\n:", line));
    if (o.status != 0) fail_msg("%s: %s\n%s", page, line, o.err);
}

static bool starts(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static const char *whole_scene(const char *snippet) {
    const char *kn =
        "local kn = require 'knead' local ball = kn.ellipsoid { radii = { 1, 0.3, 0.3 } }"
        "local face = kn.puppet { name = 'face', shape = ball, radius = 1 } local jellyfish = "
        "require('scenes.jellyfish').bodies[1]";
    if (strstr(snippet, "require \"knead\"")) return snippet;
    if (starts(snippet, "kn.scene")) return TEXT("%s return %s", kn, snippet);
    const char *last = strstr(snippet, "\nkn."), *body = last ? last : snippet;
    if (starts(snippet, "kn.muscle"))
        body = TEXT("kn.body { shape = ball, muscles = { %s } }", snippet);
    else if (!starts(snippet, "kn.") && !last) body = TEXT("kn.body { shape = ball, %s }", snippet);
    return TEXT("%s %.*s return kn.scene { bodies = { %s } }", kn, last ? (int)(last - snippet) : 0,
                snippet, body);
}

static const char C_PROGRAM[] =
    "#include \"knead.h\"\n#include <stdio.h>\n#include <stdlib.h>\n"
    "uint64_t bytes[1 << 20]; struct { float position[3], normal[3]; } vertices[1 << 16];"
    "struct { struct { float position[3]; } pose; } joints[26]; uint32_t vertex_count, "
    "triangle_count, *triangles; uint8_t *colors;"
    "int main(void) { kn_error error; kn_blob *blob = kn_blob_load(bytes, fread(bytes, 1, sizeof "
    "bytes, stdin), NULL, &error);"
    "kn_world_def def = kn_default_world_def(blob); kn_world *world = kn_world_create(&def, "
    "&error);"
    "kn_body_id body = kn_world_scene_body(world, 0); const kn_model *model = kn_body_model(world, "
    "body);"
    "kn_output output = kn_default_output(vertices); {\n%s} kn_world_destroy(world); "
    "kn_blob_destroy(blob); }";

static void run_snippet(const char *page, const char *language, const char *snippet) {
    if (starts(language, "lua")) {
        write_text("first.lua", whole_scene(snippet));
        run(page, "knead run first.lua -o a.csv --steps 3; cp first.lua beam.lua");
    } else if (starts(language, "c\n")) {
        write_text("a.c", TEXT(C_PROGRAM, snippet));
        run(page, "cc -Werror -Iruntime/include a.c build/libknead.a && ./a.out < "
                  "\"$ROOT/tests/golden/puppets.knb\"");
    } else if (starts(language, "sh")) {
        write_text("a.sh", find_asset("web/page.js") || !strstr(snippet, ".html") ? snippet : ":");
        /* CI and the browser's tests run the lines that are left out. Pictures get short runs. */
        run(page, "grep -v '^make \\|knead studio' a.sh | "
                  "sed -E 's/-o [^ ]*[.](gif|png)/& --steps 12/' | sh -e");
    } else if (!starts(language, "text") && !strstr(page, "bindings")) { /* see tests/bindings */
        write_text("snippet", snippet);
        run(page, starts(language, "json") ? "python3 -m json.tool snippet" : "python3 snippet");
    }
}

static void lay_out_files(void) {
    write_text(
        "slug.ply",
        "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty "
        "float z\nproperty uchar red\nproperty uchar green\nproperty uchar blue\n"
        "element face 4\nproperty list uchar int vertex_indices\nend_header\n0 0 0 0 0 255\n1 0 0 "
        "255 0 0\n0 1 0 0 0 0\n0 0 1 0 0 0\n3 0 2 1\n3 0 1 3\n3 0 3 2\n3 1 2 3\n");
    write_text("duck.lua", whole_scene("vertices = 300"));
    run("", "ln -s \"$ROOT/scenes\" \"$ROOT/runtime\" .; ln -s \"$BUILD\" build; tail -n +2 "
            "\"$ROOT/tests/fuzz/seeds/csv\" > take.csv;"
            "knead bake scenes/jellyfish.lua -o jellyfish.knb; knead run duck.lua -o duck.glb "
            "--steps 0");
}

TEST(every_snippet_runs) {
    if (is_sanitized()) skip();
    lay_out_files();
    glob_t pages;
    assert_true(glob("README.md", 0, NULL, &pages) == 0 &&
                glob("docs/*.md", GLOB_APPEND, NULL, &pages) == 0);
    int count = 0;
    for (size_t i = 0; i < pages.gl_pathc; i++) {
        bytes text;
        fault error;
        assert_true(read_text(bench_memory, pages.gl_pathv[i], MEGABYTE, &text, &error));
        for (const char *at = text.at; (at = strstr(at, "\n```")) != NULL; count++) {
            const char *first = strchr(at + 1, '\n') + 1, *end = strstr(first, "\n```");
            run_snippet(pages.gl_pathv[i], at + 4, TEXT("%.*s\n", (int)(end - first), first));
            at = end + 4;
        }
    }
    globfree(&pages);
    assert_above(count, 25);
}

TEST(every_section_and_link_is_there) {
    assert_string_equal(
        run_shell("cd \"$ROOT\"; for tag in $(sed -n 's/^ *S([a-z_]*, \"\\(....\\)\".*/\\1/p' "
                  "runtime/src/blob/format.h); do grep -q $tag docs/format.md || echo $tag; done")
            .out,
        "");
    assert_string_equal(
        run_shell("cd \"$ROOT\"; for page in README.md docs/*.md; do for link in $(grep -o "
                  "'\\(](\\|src=\"\\)[^)\"#]*' $page | sed 's/.*[(\"]//'); do test -e $(dirname "
                  "$page)/$link || echo $link; done; done")
            .out,
        "");
}

/* A heading's anchor is its words in lower case, joined by hyphens. */
TEST(every_link_to_a_heading_finds_it) {
    assert_string_equal(
        run_shell(
            "cd \"$ROOT\"; for page in *.md docs/*.md; do for link in $(grep -o '](\\([^):]*\\)#"
            "[^)]*' $page | cut -c3-); do file=${link%#*}; sed -n 's/^##* //p' $(dirname $page)/"
            "${file:-${page##*/}} | tr -cd 'A-Za-z0-9 \\n-' | tr 'A-Z ' a-z- | grep -qx ${link#*#} "
            "|| echo $page $link; done; done")
            .out,
        "");
}

RUN_TESTS(CASE(every_snippet_runs), CASE(every_section_and_link_is_there),
          CASE(every_link_to_a_heading_finds_it))
