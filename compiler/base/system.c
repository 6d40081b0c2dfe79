#define _GNU_SOURCE
#include "base/system.h"

#include "base/table.h"

#include <sched.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#define st_mtim st_mtimespec

bool find_own_path(char path[PATH_MAX]) {
    return _NSGetExecutablePath(path, &(uint32_t){PATH_MAX}) == 0;
}
#else
bool find_own_path(char path[PATH_MAX]) {
    ssize_t length = readlink("/proc/self/exe", path, PATH_MAX - 1);
    if (length > 0) path[length] = 0;
    return length > 0;
}
#endif

uint64_t stamp_of_file(const char *path) {
    struct stat s;
    if (stat(path, &s) != 0) return 0;
    const uint64_t facts[] = {s.st_ino, (uint64_t)s.st_size, (uint64_t)s.st_mtim.tv_sec,
                              (uint64_t)s.st_mtim.tv_nsec};
    return hash_bytes(0, facts, sizeof facts) | 1;
}

uint32_t processor_count(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return (uint32_t)CPU_COUNT(&allowed);
#endif
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 1 ? (uint32_t)count : 1;
}
