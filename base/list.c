#include "base/list.h"

#include <stdlib.h>
#include <string.h>

void *list_with_room(void *list, size_t count, size_t *capacity, size_t size)
{
    if (count < *capacity)
        return list;
    *capacity = 2 * count + 8;
    void *larger_list = keep(allocate(*capacity, size));
    return list ? memcpy(larger_list, list, count * size) : larger_list;
}

/* libc's two take no null pointer, not even for an empty list. */
void list_sort(void *list, size_t count, size_t size, Ordering *compare)
{
    if (count)
        qsort(list, count, size, compare);
}

void *list_look_up(const void *key, const void *list, size_t count, size_t size, Ordering *compare)
{
    return count ? bsearch(key, list, count, size, compare) : NULL;
}
