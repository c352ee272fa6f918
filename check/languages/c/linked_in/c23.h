/* Included before a source in C23, not into kmpcheck: gives an older compiler the keywords that it lacks. */
#ifdef __clang__
#define KMPCHECK_BEFORE(gcc, clang) (__clang_major__ < clang)
#else
#define KMPCHECK_BEFORE(gcc, clang) (__GNUC__ < gcc)
#endif
#if KMPCHECK_BEFORE(13, 16)
#include <stdalign.h>
#include <stdbool.h>
#define static_assert _Static_assert
#define thread_local _Thread_local
#define nullptr ((void *)0)
#endif
#if KMPCHECK_BEFORE(13, 17)
#define unreachable() __builtin_unreachable()
#endif
#if KMPCHECK_BEFORE(13, 18)
#define auto __auto_type
#endif
#if KMPCHECK_BEFORE(13, 19)
#define constexpr const
#endif
