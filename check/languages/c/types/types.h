/* From debug information to functions, and to what a search can do with their types. */
#ifndef CHECK_LANGUAGES_C_TYPES_TYPES_H
#define CHECK_LANGUAGES_C_TYPES_TYPES_H

#include "check/elf/debug_file.h"
#include "check/spec/signature.h"

/* What a type `needs`. */
enum {
    /* The C++ library that it was built on, which decides its layout; and three variants of libstdc++. */
    LIBCXX = 1 << 0,
    LIBCXX_ABI_2 = 1 << 1,
    LIBCXX_RENAMED = 1 << 2, /* in a namespace such as Android's or Chromium's */
    LIBSTDCXX = 1 << 3,
    NEW_STRINGS = 1 << 4,
    OLD_STRINGS = 1 << 5,
    DEBUG_MODE = 1 << 6,
    ANY_LIBRARY = (1 << 7) - 1,

    STRING_HEADER = 1 << 7,
    VIEW_HEADER = 1 << 8,
    VECTOR_HEADER = 1 << 9,
    SPAN_HEADER = 1 << 10,
    EXCEPTIONS_HEADER = 1 << 11,
    ANY_HEADER = (1 << 12) - 1 - ANY_LIBRARY,

    CAST_TO_VOID = 1 << 12,
};

/* Two of adapter.hpp's, which a maker may use. */
#define COPY_HELPER "kmpcheck::copy"
#define LVALUE_HELPER "kmpcheck::lvalue"

/* Those that the user's expression names, and the lines that include some. */
unsigned headers_in_expression(const char *expression);
const char *include_lines(unsigned needs);

/* Debug information has no way from an entry up to the namespace or class that it lies in. */
typedef struct {
    uint64_t address; /* of the entry, in memory */
    const char *prefix;
    int parent_tag;
} NameScope;

typedef struct {
    LIST_OF(NameScope) scopes; /* in order */
    size_t word_size;          /* in bytes, of a size_t on its CPU */
    bool cpp;
    bool headerless; /* a library's: its own types can be imitated, but not named */
} TypeReader;

/* The name with the namespaces and classes around it. */
const char *scoped_name(const TypeReader *reader, Dwarf_Die *die);

/* The type that a function, parameter, variable or other type refers to. */
Type type_of(const TypeReader *reader, Dwarf_Die *holder);

/* A view that a search gives stands for the place where it begins. */
Type as_result(Type type);

/* Whether the tag is that of a struct or a class. */
bool is_record(int tag);

Type integer_type(size_t bytes, bool is_signed);

/* A container, view, iterator or optional of the C++ library, by its name alone, since debug
 * information often has no more. */
Type standard_type(const char *name);

/* The size of wchar_t, char16_t or char32_t; 0 for any other name. */
size_t character_size(const char *name);

/* NULL if it has them. */
const char *why_unit_has_no_types(DebugUnit *unit);

#define PROBE_FUNCTION "kmpcheck_probe"
#define PROBE_VARIABLE "kmpcheck_result"

/* None if it has no such information. `wanted` is asked about each one that is not exported, by its name
 * without scopes. `probed` gets what PROBE_VARIABLE points to, if the file has that. Both may be NULL. */
Functions read_functions(const char *path, bool (*wanted)(const char *name, const void *context),
                         const void *context, Type *probed);

/* Why a library's function, or for NULL any of them, has no types although it was built with debug
 * information, as a clause such as "it is written in assembly"; otherwise NULL. */
const char *why_no_types(const char *path, const char *linked);

#endif
