/* All that the runtime takes from the C library, for a compiler that has no Windows SDK. */
#include <stddef.h>

void *memcpy(void *to, const void *from, size_t size);
void *memset(void *to, int value, size_t size);
