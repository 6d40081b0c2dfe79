/* What POSIX leaves to each system. */
#ifndef BASE_SYSTEM_H
#define BASE_SYSTEM_H

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

/* The path of the running command. False if the system does not say. */
bool find_own_path(char path[PATH_MAX]);

/* Changes whenever the file does. 0 if it is not there. */
uint64_t stamp_of_file(const char *path);

/* Those that this process may run on. */
uint32_t processor_count(void);

#endif
