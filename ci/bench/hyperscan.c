/* Hyperscan in block mode, with the pattern compiled as a pure literal. */
#include "ci/bench/engine.h"

#include <hs/hs.h>
#include <stdlib.h>

typedef struct {
    hs_database_t *database;
    hs_scratch_t *scratch;
    size_t m;
    uint64_t answer;
} Scanner;

static void release(void *prepared)
{
    Scanner *scanner = prepared;
    hs_free_scratch(scanner->scratch);
    hs_free_database(scanner->database);
    free(scanner);
}

static void *prepare(void *context, const char *p, size_t m)
{
    (void)context;
    Scanner *scanner = calloc(1, sizeof *scanner);
    if (!scanner)
        return NULL;
    scanner->m = m;
    hs_compile_error_t *error = NULL;
    if (hs_compile_lit(p, 0, m, HS_MODE_BLOCK, NULL, &scanner->database, &error) == HS_SUCCESS &&
        hs_alloc_scratch(scanner->database, &scanner->scratch) == HS_SUCCESS)
        return scanner;
    hs_free_compile_error(error);
    release(scanner);
    return NULL;
}

static int add(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
               void *prepared)
{
    (void)id, (void)from, (void)flags;
    Scanner *scanner = prepared;
    scanner->answer = with_match(scanner->answer, to - scanner->m);
    return 0;
}

static int stop(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                void *prepared)
{
    return !add(id, from, to, flags, prepared);
}

static uint64_t scan(Scanner *scanner, const char *t, size_t n, match_event_handler handler)
{
    scanner->answer = 0;
    hs_scan(scanner->database, t, (unsigned)n, 0, scanner->scratch, handler, scanner);
    return scanner->answer;
}

static uint64_t all(void *prepared, const char *t, size_t n)
{
    return scan(prepared, t, n, add);
}

static size_t once(void *context, const char *t, size_t n, const char *p, size_t m)
{
    Scanner *scanner = prepare(context, p, m);
    if (!scanner)
        abort();
    uint64_t answer = scan(scanner, t, n, stop);
    release(scanner);
    return answer ? (size_t)(answer >> 32) : SIZE_MAX;
}

const Engine engine = {prepare, release, all, NULL, once};
