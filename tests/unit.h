/* What every cmocka test file needs. */
#ifndef TESTS_UNIT_H
#define TESTS_UNIT_H

#include "oracle/case.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))
#define LITERAL(text) bytes_of(text, sizeof(text) - 1)

#endif
