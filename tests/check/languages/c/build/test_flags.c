/* What becomes of each word after --, and which language a file is in. */
#include "check/languages/c/build/flags.h"
#include "tests/unit.h"

static Flags sorted(const char *subject, const char *line)
{
    Words given = words_of(line);
    return flags_sort(subject, &given);
}

TEST(each_word_goes_to_its_steps)
{
    static const struct {
        const char *line, *sources, *compiling, *linking;
    } rows[] = {
        {"-O2 -DA=1 -pthread", "s.c", "-O2 -DA=1 -pthread", "-O2 -DA=1 -pthread"},
        {"-std=c99", "s.c", "-std=c99", ""},
        {"-w", "s.c", "-Wno-error", "-Wno-error"},
        {"-x c++ -xc", "s.c", "", ""},
        {"a.c b.CPP c.h", "s.c a.c b.CPP c.h", "", ""},
        {"a.o b.a c.so d.so.1 e.s f.S", "s.c", "", "a.o b.a c.so d.so.1 e.s f.S"},
        /* A value is no file, and a flag is none whatever its ending. */
        {"-include a.h -D b.c", "s.c", "-include a.h -D b.c", "-include a.h -D b.c"},
        {"-Xlinker -o", "s.c", "-Xlinker -o", "-Xlinker -o"},
        {"-DFILE=a.c -l:b.a", "s.c", "-DFILE=a.c -l:b.a", "-DFILE=a.c -l:b.a"},
        /* From a pasted command line. */
        {"-c -o a.c -MD -MMD -MP -MF a.d -MT a.o -MQ b.o", "s.c", "", ""},
        {"-static-libasan -static-libubsan -static-libsan", "s.c", "", ""},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Flags flags = sorted("s.c", rows[i].line);
        const char *actual =
            kept("%s: %s | %s | %s", rows[i].line, words_joined(&flags.sources, " "),
                 words_joined(&flags.compiling, " "), words_joined(&flags.linking, " "));
        assert_string_equal(actual, kept("%s: %s | %s | %s", rows[i].line, rows[i].sources,
                                         rows[i].compiling, rows[i].linking));
    }
}

static const char *kind_of(const char *path)
{
    if (!is_source(path))
        return "other";
    return kept("%s %s", is_cpp_source(path) ? "C++" : "C", is_header(path) ? "header" : "source");
}

TEST(endings_in_any_case)
{
    static const char *const rows[][2] = {
        {"C source", "a.c a.cpp.c"},
        {"C header", "a.h a.H a.inc"},
        {"C++ source", "a.C a.cc a.cpp a.CPP a.Cpp a.cxx a.c++"},
        {"C++ header", "a.hpp a.HPP a.hh a.hxx a.h++ a.ipp a.inl a.tcc"},
        {"other", "a.o a.so a.py a.c.txt abc"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Words paths = words_of(rows[i][1]);
        for (char **path = paths.list; *path; path++)
            assert_string_equal(kept("%s: %s", *path, kind_of(*path)),
                                kept("%s: %s", *path, rows[i][0]));
    }
}

TEST(the_language_of_each_source)
{
    static const struct {
        const char *subject, *line, *languages;
    } rows[] = {
        {"s.c", "a.c", " C C"},
        {"s.c", "a.cpp b.h", " C C++ C"},
        {"s.cpp", "a.c b.h", " C++ C C++"},
        {"s.c", "-x c++ a.c", " C++ C++"},
        {"s.cpp", "-xc", " C"},
        {"s.cpp", "-xc -x none", " C++"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Flags flags = sorted(rows[i].subject, rows[i].line);
        Buffer languages = {0};
        for (size_t source = 0; source < flags.sources.count; source++)
            buffer_print(&languages, " %s", flags_say_cpp(&flags, source) ? "C++" : "C");
        assert_string_equal(buffer_keep(&languages), rows[i].languages);
        assert_int_equal(flags_use_cpp(&flags), strchr(rows[i].languages, '+') != NULL);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_word_goes_to_its_steps),
                                       cmocka_unit_test(endings_in_any_case),
                                       cmocka_unit_test(the_language_of_each_source)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
