/* What the text of a file shows, with nothing compiled. The rows are model-labelled. */
#include "check/languages/c/native.h"
#include "check/project/project.h"
#include "tests/check/rows.h"

static const char *spelled(const Functions *sketches)
{
    Words all = {0};
    EACH (const Function, f, sketches) {
        Words names = {0};
        for (size_t i = 0; i < f->count; i++)
            ADD_WORDS(&names, f->parameters[i].name);
        words_add(&all, "%s(%s):%zu", f->name, words_joined(&names, " "), f->line);
    }
    return words_joined(&all, " ");
}

static void definitions(void **state)
{
    (void)state;
    static const char *const rows[][3] = {
        {"s.c", "int f(char *a, int b);\nint g(void) { if (f(0, 1)) { h(); } }", "g():2"},
        {"s.c", "API char *\nFN(find)(const char t[], char *p) {}", "find(t p):2"},
        {"s.c", "void *(memmem)(void *t, size_t n) {}", "memmem(t n):1"},
        {"s.c", "char *\nstrstr(s, find)\n\tchar *s, *find;\n{}", "strstr(s find):2"},
        {"s.c", "/* find(a) {} */ char *s = \"find(a) {\";", ""},
        {"s.c", "#if 0\nint find(char *t) {}\n#else\nint search(char *t) {}\n#endif",
         "search(t):4"},
        {"s.c", "int f(int a) {\n#if A\nif (a) {\n#else\nif (!a) {\n#endif\n} }\nint g(int b) {}",
         "f(a):1 g(b):8"},
        {"s.cpp", "auto A::f(std::map<int, int> m, int b = g(1, 2)) const noexcept -> X<int> {}",
         "f(m b):1"},
        {"s.py", "class A:\n    def f(self, text: str, *, n=g(1, 2)):\n        pass\n# def g(a):",
         "f(text n):2"},
        {"s.js",
         "function f(a, b) {}\nconst g = async (c) => c;\nx = {h: function (d) {}, i(e) {}};",
         "f(a b):1 g(c):2 h(d):3 i(e):3"},
        {"s.py", "f = lambda a, b: a\nx = 1", "f(a b):1"},
        {"s.js", "exports.f = a => b => 0;", "f(a):1"},
        {"s.cpp", "auto f = [&](int a) -> long {};\nstruct A { int operator()(int b) {} };",
         "f(a):1 operator(b):2"},
        {"s.c", "int f(", ""},
        {"s.py", "def f(a", "f(a):1"},
        {"s.js", "f = (a) =>", ""},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Functions sketches = source_language(rows[i][0])->sketch(rows[i][1]);
        expect_row(rows[i][1], spelled(&sketches), rows[i][2]);
    }
}

static void files_worth_opening(void **state)
{
    (void)state;
    static const char *const rows[][3] = {
        {"a.c", "char *my_strstr(const char *a, const char *b) { return 0; }", "open"},
        {"a.c", "int go(const char *haystack, const char *needle) { return 0; }", "open"},
        {"a.c", "int go(const char *a, const char *b) { for (;;) for (; *a == *b;); }", "open"},
        {"a.c", "int go(const char *a, const char *b) { while (strncmp(a, b, 3)); }", "open"},
        {"a.c", "int go(const char *a, const char *b) { return !strstr(a, b); }", "open"},
        {"a.c", "size_t view_find(view self, view part) { return 0; }", "open"},
        {"a.cpp", "struct A { int find(const string &s) { for (;;) while (s[0] != p[0]); } };",
         "open"},
        {"a.c", "int strindex(s, t) char s[], t[]; { for (;;) for (; *s == *t;); }", "open"},
        {"a.c", "#define MAKE(f) int f() {}\nMAKE(my_find)", "open"},
        {"a.py", "class KMP:\n    def __call__(self, text): pass", "open"},
        {"a.cpp", "struct Kmp { int operator()(string text) {} };", "open"},
        {"a.c", "EXPORT_SYMBOL(strstr);", "pass over"},
        {"kmp.c", "int go(char *a) { return 0; }", "open"},
        {"a.py", "def go(a, b):\n    for i in a:\n        if a[i:i + 3] == b: return i\n", "open"},
        {"a.js", "export const go = (a, b) => a.indexOf(b);", "open"},
        {"a.c", "int go(const char *a, const char *b) { while (*a == *b++) a++; }", "pass over"},
        {"a.c", "int my_strcmp(const char *a, const char *b) { for (;;) for (; a == b;); }",
         "pass over"},
        {"a.c", "/* search with kmp */ int f(int x) { return !strstr(\"a\", \"b\"); }",
         "pass over"},
        {"a.c", "char *strstr(const char *haystack, const char *needle);", "pass over"},
        {"a.c", "node *find_node(tree *t, int key) { for (;;) for (; a == b;); }", "pass over"},
        {"search.py", "import os\nos.system('deploy')\ndef main(argv):\n    pass\n", "pass over"},
        {"a.py", "def go(a: list[int], b: int):\n    for i in a:\n        while i == b: pass\n",
         "pass over"},
        {"a.py", "def binary_search(items, x):\n    while items: pass\n", "pass over"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Spec *told = spec_of("");
        told->name = rows[i][0];
        Functions sketches = source_language(told->name)->sketch(rows[i][1]);
        expect_row(rows[i][1], may_hold_a_search(told, &sketches) ? "open" : "pass over",
                   rows[i][2]);
    }
}

static void guards(void **state)
{
    (void)state;
    static const char *const rows[][2] = {
        {"#ifdef __USE_GNU\n", "-D_GNU_SOURCE"},
        {"#ifndef S_H\n#define S_H\n# if defined(WITH_A) && !defined NO_B /* why */\n", "-DWITH_A"},
        {"#ifndef FAST\n#else\n", "-DFAST"},
        {"#ifdef A\n#elif B\n", "-DB"},
        {"#ifdef A\n#endif\n", ""},
        {"#ifdef A\n#else\n", ""},
        {"#ifdef __AVX2__\n", "-march=native"},
        {"#if defined _WIN32 || defined __ARM_NEON\n", ""},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Guard guard = guard_of_line(rows[i][0], count_mentions(rows[i][0], "\n") + 1, NULL);
        expect_row(rows[i][0], words_joined(&guard.flags, " "), rows[i][1]);
    }
    assert_string_equal(guard_of_line("#ifndef S_H\n#ifdef A\n#if B\n#else\n", 5, NULL).words,
                        "the #else of #if B, inside #ifdef A");
}

static void pointers_to_functions(void **state)
{
    (void)state;
    static const char *const rows[][2] = {
        {"static void *(*const chosen)(char *t, int n) = fast;", "chosen"},
        {"static finder table[2] = {slow, &fast};", "table"},
        {"void init(void) { if (a == fast) chosen = a ? fast : 0; }", "chosen"},
        {"int at = fast(t, n);", ""},
    };
    Functions functions = {0};
    APPEND(&functions, (Function){.name = "fast"});
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Functions holders = pointers_to(&functions, rows[i][0]);
        expect_row(rows[i][0], holders.count == 1 ? holders.list->name : "", rows[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TABLE(definitions), TABLE(files_worth_opening),
                                       TABLE(guards), TABLE(pointers_to_functions)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
