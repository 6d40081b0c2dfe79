#include "support/shell.h"

#include <stdlib.h>
#include <sys/wait.h>

outcome run_shell(const char *line) {
    int result = system(TEXT("ROOT=$PWD BUILD=$(cd \"${KNEAD_BUILD:-build}\" && pwd) && cd '%s' &&"
                             "export XDG_CACHE_HOME=\"$PWD/.cache\" && { %s; } >.out 2>.err",
                             temporary(""), line));
    return (outcome){WIFEXITED(result) ? WEXITSTATUS(result) : -1, contents_of(".out").at,
                     contents_of(".err").at};
}

outcome knead(const char *arguments) {
    return run_shell(TEXT("\"$BUILD/knead\" %s", arguments));
}

bytes contents_of(const char *name) {
    bytes file;
    fault error;
    return read_file(bench_memory, temporary(name), SIZE_MAX, &file, &error) ? file : (bytes){0};
}

bool is_sanitized(void) {
    return run_shell("nm \"$BUILD/libknead.a\" | grep -q __asan").status == 0;
}
