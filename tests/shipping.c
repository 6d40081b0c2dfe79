/* What an integrator gets: the installed files, and the example hosts. */
#include "support/shell.h"
#include "support/testing.h"

#define MAKE "make -s -C \"$ROOT\" BUILD=\"${KNEAD_BUILD:-build}\" "
#define BAKE                                                                                       \
    "\"$BUILD/knead\" new p >/dev/null && \"$BUILD/knead\" bake p/scene.lua -o a.knb --set "       \
    "nodes=60"

static const char *run(const char *line) {
    outcome o = run_shell(line);
    if (o.status != 0) fail_msg("%s\n%s%s", line, o.out, o.err);
    return o.out;
}

TEST(a_new_project_crawls_and_is_never_written_over) {
    run(BAKE " && cmp p/.knead/knead.lua \"$ROOT/lua/annotations/knead.lua\" && python3 -m "
             "json.tool p/.luarc.json");
    session s = open_scene(temporary("p/scene.lua"), NULL);
    advance(s, 480);
    assert_above(center_of(s).x, 0.5);
    assert_says(knead("new p").err, "is there already");
}

TEST(the_game_loop_draws_between_steps) {
    write_text("scene.lua",
               one_body("step = 1 / 25", "shape = kn.sphere { radius = 1 }, vertices = 100, cage = "
                                         "kn.fit { nodes = 2500 }, velocity = { 0, 1.44, 0 }"));
    assert_int_equal(knead("bake scene.lua -o a.knb").status, 0);
    assert_string_equal(run("\"$BUILD/examples/game\" a.knb | awk 'NR > 1 { printf \"%.3f\\n\", "
                            "$NF - last } { last = $NF }' | uniq -c | tr -d ' '"),
                        "1430.010\n");
}

TEST(an_installed_runtime_serves_c_and_python) {
    if (is_sanitized()) skip();
    run(BAKE " && " MAKE "install DESTDIR=\"$PWD/root\" PREFIX=\"$PWD/usr\" && mv \"root$PWD/usr\" "
             ". && cp usr/share/knead/runtime/examples/host.* .");
    const char *wanted = run("\"$BUILD/examples/host\" a.knb");
    assert_string_equal(run("cc host.c $(PKG_CONFIG_PATH=usr/lib/pkgconfig pkg-config --cflags "
                            "--libs knead) -o h && LD_LIBRARY_PATH=usr/lib ./h a.knb"),
                        wanted);
    assert_string_equal(
        run("LD_LIBRARY_PATH=usr/lib python3 \"$ROOT/tests/released/host.py\" a.knb"), wanted);
    write_text("CMakeLists.txt",
               "cmake_minimum_required(VERSION 3.10)\nproject(h C)\nfind_package(Knead 0.1 "
               "REQUIRED)\nadd_executable(h host.c)\ntarget_link_libraries(h Knead::static)\n");
    assert_string_equal(run("{ cmake -B b -DCMAKE_PREFIX_PATH=\"$PWD/usr\" && cmake --build b; } "
                            ">/dev/null && b/h a.knb"),
                        wanted);
    run("usr/bin/knead info usr/share/knead/scenes/face.lua");

    /* It exports what the header declares, and needs only the C library. */
    assert_string_equal(
        run("nm -D --defined-only usr/lib/libknead.so | awk '{ print $3 }' | sort"),
        run("sed -n 's/^KN_API .*[ *]\\(kn_[a-z_]*\\)(.*/\\1/p' usr/include/knead.h | sort"));
    assert_string_equal(run("objdump -p usr/lib/libknead.so | awk '/NEEDED|SONAME/ { print $2 }'"),
                        "libc.so.6\nlibknead.so.1\n");
    assert_string_equal(run(MAKE "uninstall PREFIX=\"$PWD/usr\" && find usr ! -type d"), "");
}

/* Its structs are followed by bytes that must not be read or written, and its padding is dirty. */
TEST(a_program_for_the_first_release_runs_with_this_library) {
    if (is_sanitized()) skip();
    assert_string_equal(run("cc -I\"$ROOT/tests/released\" \"$ROOT/tests/released/host.c\" "
                            "\"$BUILD/libknead.so.1\" -o old && "
                            "LD_LIBRARY_PATH=\"$BUILD\" ./old \"$ROOT/tests/golden/contact.knb\""),
                        run("cc -I\"$ROOT/runtime/include\" -xc - -xnone \"$BUILD/libknead.a\" -o "
                            "new < \"$ROOT/tests/released/host.c\" && "
                            "./new \"$ROOT/tests/golden/contact.knb\""));
}

RUN_TESTS(CASE(a_program_for_the_first_release_runs_with_this_library),
          CASE(a_new_project_crawls_and_is_never_written_over),
          CASE(the_game_loop_draws_between_steps), CASE(an_installed_runtime_serves_c_and_python))
