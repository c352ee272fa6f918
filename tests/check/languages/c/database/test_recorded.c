/* What becomes of each word of a recorded compile command. */
#include "check/languages/c/database/recorded.h"
#include "tests/unit.h"

static bool read_example(Buffer *text, const char *path)
{
    static const char *const files[][2] = {
        {"/p/build/flat", "-DA\r\n\t-Iinc\n"},
        {"/p/build/sub/outer", "-DA @sub/inner -DC"},
        {"/p/build/sub/inner", "-DB"},
        {"/p/build/quoted", "'-DA=a b' \"-DB=\\\"b\\\"\" '-DC=\\'c\\''"},
        {"/p/build/passing", "-Xclang -include -Xclang x.h -fopenmp"},
        {"/p/build/itself", "@itself @itself"},
        {"/new/build/flat", "-DMOVED"},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (strcmp(path, files[i][0]) == 0) {
            buffer_print(text, "%s", files[i][1]);
            return true;
        }
    return false;
}

static Recorded read_line(const char *file, const char *line, Move move)
{
    Words command = split_command_line(line);
    Recorded recorded = read_recorded(file, &command, &(Origin){"/p/build", move, read_example});
    return recorded;
}

static const char *joined(const Words *words)
{
    Buffer line = {0};
    for (size_t i = 0; i < words->count; i++)
        buffer_print(&line, "%s%s", i ? " " : "", words->list[i]);
    return buffer_keep(&line);
}

static void expect(const char *line, Move move, const char *taken, const char *left_out)
{
    Recorded recorded = read_line("/p/s.c", line, move);
    const char *actual =
        kept("%s: %s | %s", line, joined(&recorded.taken), joined(&recorded.left_out));
    assert_string_equal(actual, kept("%s: %s | %s", line, taken, left_out));
}

static void expect_of_flags(const char *flags, const char *taken, const char *left_out)
{
    expect(kept("cc %s -c ../s.c", flags), (Move){0}, taken, left_out);
}

TEST(flags_that_are_taken_as_they_are)
{
    static const char *const rows[] = {
        "-DA -DB=1 -UA",
        "-std=c99 -ansi -pthread",
        "-march=haswell -mno-avx2 -mno-sse4.2 -mavx512bw -mno-bmi2 -mgeneral-regs-only",
        "-funsigned-char -fno-signed-char -fwrapv -fno-wrapv -fshort-enums",
        "-fno-strict-aliasing -fstrict-aliasing -fno-delete-null-pointer-checks -ffreestanding",
        "-fno-exceptions -fno-rtti -fpermissive -fchar8_t",
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        expect_of_flags(rows[i], rows[i], "");
}

TEST(only_the_command_that_compiles_the_file_counts)
{
    expect("cc -DA -c s.c && cc -DB -c t.c", (Move){0}, "-DA", "");
    expect("cc -DB -c t.c; touch s.c; cc -DA -c s.c | tee log", (Move){0}, "-DA", "");
    expect("m68k-linux-gnu-gcc-12 -DA -c s.c", (Move){0}, "-DA", "m68k-linux-gnu-gcc-12");
}

TEST(flags_that_need_no_mention)
{
    static const char *const rows[] = {
        "-Wall -Wno-unused -Werror=vla -w -pedantic-errors -Wl,-z,now -Wa,--noexecstack",
        "-g -g3 -gsplit-dwarf -O -O0 -O3 -Os -O2 -pipe",
        "-o s.o -os.o -MD -MMD -MP -MF s.d -MT s.o -MQ s.o -MJ s.json -save-temps=obj",
        "-o -DNO_MACRO -MF -Ino_folder",
        "-Wp,-MD,s.d -Wp,-MMD,s.d,-MT,s.o -Xclang -fno-pch-timestamp",
        "-fPIC -fno-pie -flto=auto -fvisibility=hidden -ffunction-sections -lm -L lib",
        "-fno-omit-frame-pointer -fstack-protector-strong -fdiagnostics-color=always",
        "-fsanitize=address --coverage -ffile-prefix-map=a=b -fno-builtin-memcmp -x c",
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        expect_of_flags(rows[i], "", "");
}

TEST(flags_that_are_named)
{
    static const char *const rows[] = {
        "-fof-tomorrow -mof-tomorrow --of-tomorrow -fno-such-thing -z its_value",
        "-m32 -mabi=ms -mregparm=3 -mcmodel=kernel -mno-80387 -fshort-wchar -fpack-struct=2",
        "-fopenmp -openmp -ffast-math -Ofast -stdlib=libc++ -undef -nostdinc -I-",
        "--sysroot=/r --sysroot /r -isysroot /r -isystem-after inc -iprefix p -target arm-eabi",
        "-fplugin=p.so -fplugin-arg-p-x=1 -fpass-plugin=p.so -specs=s -B bin -wrapper gdb",
        "-mllvm -DNO_MACRO --param a=1 -x cuda -Wa,--defsym,A=1 -include-pch x.pch",
        "@gone /DA $CFLAGS",
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        expect_of_flags(rows[i], "", rows[i]);
}

TEST(flags_that_are_spelt_anew)
{
    static const char *const rows[][3] = {
        {"-D A -U B", "-DA -UB", ""},
        {"'-DA=a b' -DB=\\\"b\\\" \"-DC='\\n'\"", "-DA=a b -DB=\"b\" -DC='\\n'", ""},
        {"-Iinc -I ../inc -I.", "-I /p/build/inc -I /p/build/../inc -I /p/build/.", ""},
        {"-isystem/a -iquote /b -idirafter /c", "-isystem /a -iquote /b -idirafter /c", ""},
        {"-include x.h -imacros y.h", "-include x.h -imacros y.h", ""},
        {"-O2 -Os", "-D__OPTIMIZE_SIZE__", ""},

        {"-Wp,-DA,-UB,-D,C,-I/a", "-DA -UB -DC -I /a", ""},
        {"-Wp,-MD,s.d,-DA,-traditional", "-DA", "-traditional"},
        {"-Xpreprocessor -include -Xpreprocessor x.h", "-include x.h", ""},
        {"-Xpreprocessor -fopenmp", "", "-fopenmp"},
        {"-Xclang -UA -Wp,-DA=2 -DA=1", "-DA=1 -DA=2 -UA", ""},
        {"-Xclang -include -DA -Xclang x.h", "-DA -include x.h", ""},
        {"-Xclang -include-pch -Xclang /x.h.pch -Xclang -include -Xclang /x.h", "-include /x.h",
         ""},
        {"-Xclang -load -Xclang p.so", "", "-load p.so"},
        {"-Xclang -Xclang -Xclang -DA", "", "-Xclang -DA"},
        {"-Xclang -include", "", "-include"},

        {"@flat", "-DA -I /p/build/inc", ""},
        {"-Wp,@/p/build/sub/inner", "-DB", ""},
        {"@sub/outer -DD", "-DA -DB -DC -DD", ""},
        {"@quoted", "-DA=a b -DB=\"b\" -DC='c'", ""},
        {"@passing", "-include x.h", "-fopenmp"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        expect_of_flags(rows[i][0], rows[i][1], rows[i][2]);
}

TEST(a_response_file_that_names_itself_is_named)
{
    Recorded recorded = read_line("/p/s.c", "cc @itself", (Move){0});
    assert_true(words_contain(&recorded.left_out, "@itself"));
}

TEST(launchers_need_no_mention_but_their_variables_do)
{
    expect("env CCACHE_DIR=/c CPATH=/a ccache gcc -DA s.c", (Move){0}, "-DA", "CPATH=/a");
    expect("", (Move){0}, "", "");
}

TEST(paths_follow_a_tree_that_moved)
{
    expect("cc @flat -I.. -I../inc -I/p/a -I/pp -I../../b", (Move){"/p/", "/new/"},
           "-DMOVED -I /new -I /new/inc -I /new/a -I /pp -I /p/build/../../b", "");
}

TEST(languages)
{
    static const struct {
        const char *file, *line;
        bool is_cpp;
    } rows[] = {
        {"s.c", "cc s.c", false},
        {"s.cc", "cc s.cc", true},
        {"s.c", "g++ s.c", true},
        {"s.c", "ccache g++ s.c", true},
        {"s.c", "/usr/bin/sccache distcc /usr/bin/x86_64-linux-gnu-g++-12 -c s.c", true},
        {"s.c", "some-launcher clang++-19 s.c", true},
        {"s.c", "zig c++ s.c", true},
        {"s.c", "clang --driver-mode=g++ s.c", true},
        {"s.c", "gcc -x c++ s.c", true},
        {"s.c", "gcc -xc++ s.c", true},
        {"s.c", "g++ -x c s.c", false},
        {"s.c", "ccache gcc s.c", false},
        {"s.c", "/opt/c++/bin/gcc s.c", false},
        {"c++.c", "CXX=g++ gcc c++.c", false},
        {"s.c", "gcc -I c++ s.c", false},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Recorded recorded = read_line(rows[i].file, rows[i].line, (Move){0});
        if (recorded.is_cpp != rows[i].is_cpp)
            fail_msg("%s", rows[i].line);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flags_that_are_taken_as_they_are),
        cmocka_unit_test(only_the_command_that_compiles_the_file_counts),
        cmocka_unit_test(flags_that_need_no_mention),
        cmocka_unit_test(flags_that_are_named),
        cmocka_unit_test(flags_that_are_spelt_anew),
        cmocka_unit_test(a_response_file_that_names_itself_is_named),
        cmocka_unit_test(launchers_need_no_mention_but_their_variables_do),
        cmocka_unit_test(paths_follow_a_tree_that_moved),
        cmocka_unit_test(languages),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
