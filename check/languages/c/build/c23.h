/* Included before a source in C23. It gives an older compiler the keywords that it lacks. */
#ifndef CHECK_LANGUAGES_C_BUILD_C23_H
#define CHECK_LANGUAGES_C_BUILD_C23_H

#define C23_KEYWORDS                                                                               \
    "#ifdef __clang__\n"                                                                           \
    "#define KMPCHECK_BEFORE(gcc, clang) (__clang_major__ < clang)\n"                              \
    "#else\n"                                                                                      \
    "#define KMPCHECK_BEFORE(gcc, clang) (__GNUC__ < gcc)\n"                                       \
    "#endif\n"                                                                                     \
    "#if KMPCHECK_BEFORE(13, 16)\n"                                                                \
    "#include <stdalign.h>\n"                                                                      \
    "#include <stdbool.h>\n"                                                                       \
    "#define static_assert _Static_assert\n"                                                       \
    "#define thread_local _Thread_local\n"                                                         \
    "#define nullptr ((void *)0)\n"                                                                \
    "#endif\n"                                                                                     \
    "#if KMPCHECK_BEFORE(13, 17)\n"                                                                \
    "#define unreachable() __builtin_unreachable()\n"                                              \
    "#endif\n"                                                                                     \
    "#if KMPCHECK_BEFORE(13, 18)\n"                                                                \
    "#define auto __auto_type\n"                                                                   \
    "#endif\n"                                                                                     \
    "#if KMPCHECK_BEFORE(13, 19)\n"                                                                \
    "#define constexpr const\n"                                                                    \
    "#endif\n"

#endif
