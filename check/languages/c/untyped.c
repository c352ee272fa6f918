/* A function that has only a symbol. It is taken to be called as libc's searches are. */
#include "check/languages/c/native.h"

/* Only the very names of well-known functions say how they are called. These are libc's and GLib's. */
#define STRING_SEARCHES "strstr strcasestr strrstr g_strrstr wcsstr wcswcs"
#define BOUNDED_SEARCHES "strnstr strncasestr g_strstr_len g_strrstr_len"
#define WIDE_SEARCHES "wcsstr wcswcs"

/* A letter for each argument: t and p for the text and the pattern, n, m, and f for from. */
static Call call_of(const char *name, const char *letters)
{
    Function *function = KEPT(Function, .name = name);
    Call call = {.function = function};
    for (const char *at = letters; *at; at++) {
        Argument argument = {UNITS, .side = *at == 'p' || *at == 'm' ? PATTERN : TEXT};
        if (*at == 'n' || *at == 'm')
            argument.part = LENGTH;
        if (*at == 'f')
            argument.part = FROM;
        call.arguments[call.count++] = argument;
        function->parameters[function->count++] = (Parameter){"", {.maker = "$p"}};
    }
    return call;
}

static TypeKind result_of_shape(Shape shape)
{
    if (shape_is_pointer(shape))
        return TYPE_POSITION;
    return shape == SHAPE_PRINTED ? TYPE_VOID : TYPE_INTEGER;
}

bool plan_without_types(const Spec *told, const char *name, Plan *plan)
{
    unsigned declared = told->claims.contract;
    Shape shape = told->claims.shape;
    if (shape == SHAPE_LIST)
        return refuse("--shape list needs the type of the list; build the library with -g, or "
                      "check its source");
    bool bounded = (declared & BOUNDED) || is_listed(name, BOUNDED_SEARCHES);
    bool strings =
        told->shape_given ? shape == SHAPE_STRSTR : bounded || is_listed(name, STRING_SEARCHES);
    bool has_start = (declared & FROM_START) && !strings;
    bool is_wide = is_listed(name, WIDE_SEARCHES);
    const char *letters = has_start ? "tnpmf" : "tnpm";
    if (strings)
        letters = bounded ? "tpn" : "tp";
    Binding usual = {call_of(name, letters),
                     {.kind = result_of_shape(shape)},
                     .text_terminated = strings && !bounded,
                     .pattern_terminated = strings,
                     .has_lengths = !strings || bounded,
                     .max_text = SIZE_MAX,
                     .max_pattern = SIZE_MAX,
                     .max_start = has_start ? SIZE_MAX : 0,
                     .unit = is_wide ? sizeof(wchar_t) : 0,
                     .of_characters = is_wide,
                     .may_be_bounded = bounded,
                     .canonical = true,
                     .as_strstr = strings,
                     .is_plain = true};
    /* The bound may also come before the pattern, where memmem has n. */
    Binding list[] = {usual, usual};
    list[1].call = call_of(name, "tnp");
    list[1].as_strstr = false;
    Bindings bindings = {keep_copy(list, sizeof list), strings && bounded ? 2 : 1,
                         .is_ordered = told->shape_given && shape <= SHAPE_COUNT};
    *plan = (Plan){name, name, .bindings = bindings, .lacks_types = true,
                   .is_standard = is_listed(name, "memmem memrmem strnstr " STRING_SEARCHES)};
    return true;
}
