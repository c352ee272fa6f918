/* Every table against its definition. With no text, all the effort goes into patterns. The parts of
 * the library that the judge has no use for are checked here too. */
#include "oracle/tables.h"
#include "fuzz/harnesses/harness.h"

#include <string.h>

static bool has_table(const Subject *builtin, const Case *c, Bytes input)
{
    (void)c, (void)input;
    return builtin->algorithm && kmpcheck_table_name(builtin->algorithm);
}

static void check_copying(const kmpcheck_algorithm *algorithm, Bytes pattern, size_t capacity)
{
    ptrdiff_t whole[BYTE_VALUES] = {0};
    ptrdiff_t part[BYTE_VALUES] = {0};
    kmpcheck_pattern *prepared = checked(kmpcheck_prepare(algorithm, pattern.data, pattern.size));
    size_t length = kmpcheck_table(prepared, whole, BYTE_VALUES);
    require(length == 0 || kmpcheck_table_name(algorithm), "a table has a name");
    require(kmpcheck_table(prepared, part, capacity) == length, "a table has one length");
    memset(whole + capacity, 0, (BYTE_VALUES - capacity) * sizeof *whole);
    require(memcmp(whole, part, sizeof whole) == 0, "a table is copied as far as there is room");
    kmpcheck_free(prepared);
}

/* The first byte picks an algorithm, and the second a capacity. */
static void check_interface(const uint8_t *data, size_t size)
{
    const kmpcheck_algorithm *algorithm = kmpcheck_algorithm_at(data[0] / 8);
    if (algorithm) {
        require(kmpcheck_algorithm_named(kmpcheck_algorithm_name(algorithm)) == algorithm,
                "a name leads to its algorithm");
        check_copying(algorithm, bytes_of(size > 4 ? data + 4 : NULL, size - 4), data[1]);
        return;
    }
    require(!kmpcheck_algorithm_named(""), "an unknown name leads to no algorithm");
    require(!kmpcheck_stream_open(data, SIZE_MAX / sizeof(size_t) + data[1]),
            "a table's size does not wrap");
    require(!kmpcheck_memmem(NULL, 0, NULL, 0) && !kmpcheck_memmem(NULL, 0, data, size) &&
                !kmpcheck_memrmem(NULL, 0, NULL, 0) && !kmpcheck_memrmem(NULL, 0, data, size),
            "NULL is an empty text");
    kmpcheck_stream_close(NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    harness_run(&(Harness){FIRST_FORMAT, .usual_work = 256, .checks = TABLES_WITHOUT_TEXT,
                           .takes = has_table},
                data, size);
    if (size >= 4)
        check_interface(data, size);
    return 0;
}
