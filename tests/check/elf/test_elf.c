/* Symbols and lines, as read from this very program. */
#include "check/elf/debug_file.h"
#include "tests/unit.h"

#include <link.h>

#define SELF "/proc/self/exe"

__attribute__((weak)) int weak_data = 1;

TEST(symbols_have_their_kinds)
{
    Elf *elf = open_elf(SELF);
    Symbols all = all_symbols(elf);
    Symbols exported = exported_symbols(elf);
    const Symbol *code = symbol_named(&all, __func__);
    assert_true(code && code->is_function && code->is_in_code && !code->is_weak);
    const Symbol *data = symbol_named(&all, "weak_data");
    assert_true(data && data->is_data && !data->is_in_code && data->size == sizeof weak_data);
    assert_null(symbol_named(&exported, __func__));
    assert_null(symbol_named(&all, "elf_end"));
}

TEST(what_is_no_elf_file_has_nothing)
{
    static const char *const paths[] = {"/dev/null", "/", "/proc/self/cmdline", ""};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        assert_null(open_elf(paths[i]));
        assert_int_equal(exported_symbols(open_elf(paths[i])).count, 0);
        DebugFile file = debug_file_open(paths[i]);
        Words places = {0};
        add_source_lines(&file, 0x1000, &places);
        assert_int_equal(places.count, 0);
        assert_null(exported_function(&file, "search"));
        dwfl_end(file.session);
    }
}

TEST(only_mangled_names_change)
{
    static const char *const rows[][2] = {
        {"_ZN4text4findEPKc", "text::find(char const*)"},
        {"search", "search"},
        {"_Z a", "_Z a"},
        {"_Z9cut", "_Z9cut"},
        {"_Z4showRSo", "show(std::ostream&)"},
    };
    Symbol list[COUNT_OF(rows)];
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        list[i] = (Symbol){.name = rows[i][0]};
    demangle_symbols(&(Symbols){list, .count = COUNT_OF(rows)});
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_string_equal(list[i].written, rows[i][1]);
}

/* An address within the call of it. */
__attribute__((noinline)) static uintptr_t calling_address(void)
{
    return (uintptr_t)__builtin_return_address(0) - 1;
}

enum { INLINED_LINE = __LINE__ + 3 };
__attribute__((always_inline)) static inline uintptr_t inlined_address(void)
{
    return calling_address();
}

static int note_load_address(struct dl_phdr_info *program, size_t size, void *address)
{
    (void)size;
    *(uintptr_t *)address = program->dlpi_addr;
    return 1;
}

TEST(an_inlined_line_comes_before_its_call)
{
    uintptr_t address = inlined_address();
    int lines[] = {INLINED_LINE, __LINE__ - 1};
    uintptr_t loaded_at = 0;
    dl_iterate_phdr(note_load_address, &loaded_at);
    DebugFile file = debug_file_open(SELF);
    Words places = {0};
    add_source_lines(&file, address - loaded_at, &places);
    dwfl_end(file.session);
    assert_int_equal(places.count, COUNT_OF(lines));
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        assert_true(has_ending(places.list[i], kept("/test_elf.c:%d", lines[i])));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(symbols_have_their_kinds),
        cmocka_unit_test(what_is_no_elf_file_has_nothing),
        cmocka_unit_test(only_mangled_names_change),
        cmocka_unit_test(an_inlined_line_comes_before_its_call),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
