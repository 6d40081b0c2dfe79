/* cmocka, with a few more assertions. */
#ifndef SUPPORT_TESTING_H
#define SUPPORT_TESTING_H

#include "support/workbench.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))

static inline int tear_down(void **state) {
    (void)state;
    clear_workbench();
    return 0;
}

#define CASE(name) cmocka_unit_test_teardown(name, tear_down)

#define RUN_TESTS(...)                                                                             \
    int main(void) {                                                                               \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        return cmocka_run_group_tests_name(__FILE__, tests, NULL, NULL);                           \
    }

#define assert_between(actual, low, high)                                                          \
    check_between(actual, low, high, #actual, __FILE__, __LINE__)
#define assert_near(actual, expected, tolerance)                                                   \
    assert_between(actual, (expected) - (tolerance), (expected) + (tolerance))
#define assert_below(actual, limit) assert_between(actual, -INFINITY, limit)
#define assert_above(actual, limit) assert_between(actual, limit, INFINITY)
#define assert_says(text, part) check_says(text, part, __FILE__, __LINE__)

static inline void check_between(double actual, double low, double high, const char *name,
                                 const char *file, int line) {
    if (actual >= low && actual <= high) return;
    print_error("%s is %.9g, not from %.9g to %.9g\n", name, actual, low, high);
    _fail(file, line);
}

static inline void check_says(const char *text, const char *part, const char *file, int line) {
    if (strstr(text, part)) return;
    print_error("expected \"%s\" in \"%s\"\n", part, text);
    _fail(file, line);
}

#endif
