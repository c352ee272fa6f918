/* Lists of any one type, which last as long as the task. */
#ifndef BASE_LIST_H
#define BASE_LIST_H

#include "base/task.h"

// NOLINTBEGIN(bugprone-macro-parentheses): types and declared names can have none

/* All zeros is an empty one. As it grows it moves, and pointers to its items lead to the old copy. */
#define LIST_OF(Type)                                                                              \
    struct {                                                                                       \
        Type *list;                                                                                \
        size_t count, capacity;                                                                    \
    }

#define EACH(Type, item, items)                                                                    \
    for (Type *item = (items)->list; item && item < (items)->list + (items)->count; item++)

// NOLINTEND(bugprone-macro-parentheses)

#define APPEND(items, ...)                                                                         \
    ((items)->list =                                                                               \
         list_with_room((items)->list, (items)->count, &(items)->capacity, sizeof *(items)->list), \
     (items)->list[(items)->count++] = (__VA_ARGS__))

#define SORT(items, compare)                                                                       \
    list_sort((items)->list, (items)->count, sizeof *(items)->list, compare)

/* In a sorted list. NULL if no item is like the key. */
#define LOOK_UP(key, items, compare)                                                               \
    list_look_up(key, (items)->list, (items)->count, sizeof *(items)->list, compare)

/* For the macros. The first gives the list, or a larger copy, with room for one more item. */
typedef int Ordering(const void *a, const void *b);
__attribute__((returns_nonnull)) void *list_with_room(void *list, size_t count, size_t *capacity,
                                                      size_t size);
void list_sort(void *list, size_t count, size_t size, Ordering *compare);
void *list_look_up(const void *key, const void *list, size_t count, size_t size, Ordering *compare);

#endif
