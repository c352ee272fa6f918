/* The protocol of a guest. */
#include "check/supervise/wire.h"
#include "tests/unit.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static SharedState sent, received;

static void add_cases(Batch *batch)
{
    Alphabet alphabet;
    alphabet_reset(&alphabet);
    alphabet_assign(&alphabet, 'a', 0x10203);
    Case plain = {.pattern = LITERAL("x"), .text = LITERAL("y")};
    Case odd = {LITERAL("ab"),
                LITERAL("abcab"),
                {{AT_OFFSET, 12}, {GUARD_BEFORE, 0}, 1, 0xa5, 2, {3, 70000}, 4, true, true, -1},
                {UNIT_32 | FROM_START, 1, 0, &alphabet}};
    batch_add_judged(batch, &plain, EVERY_QUESTION);
    batch_add_judged(batch, &plain, EVERY_QUESTION);
    batch_add_judged(batch, &odd, EVERY_QUESTION);
}

TEST(a_request_arrives_whole)
{
    int file = memfd_create("wire", 0);
    Batch batch = {0};
    Batch copy = {0};
    add_cases(&batch);
    sent = (SharedState){
        .builtin = NONE, .symbol = "find", .claims = {NO_LIMITS}, .is_emulated = true};
    sent.settings = (BatchSettings){.seconds = 0.25, .first_stamp = 7};
    assert_true(send_request(file, &sent, &batch, 1));
    assert_false(receive_reply(file, &received));
    assert_true(receive_request(file, &received, &copy));
    assert_true(received.builtin == NONE && received.claims.max_text == SIZE_MAX);
    assert_true(received.settings.seconds == 0.25 && received.settings.first_stamp == 7);
    assert_true(received.is_emulated);
    assert_string_equal(received.symbol, "find");
    assert_int_equal(copy.count, 2);
    Truth truth;
    batch_case(&copy, 0, &truth);
    assert_true(truth.first == NONE);
    Case c = batch_case(&copy, 1, &truth);
    Case original = batch_case(&batch, 2, NULL);
    assert_int_equal(digest_of(0, &c), digest_of(0, &original));
    assert_true(c.terms.from == 1 && c.placement.failed_allocation == 4);
    assert_int_equal(unit_of(c.terms.alphabet, 'a'), 0x10203);
    assert_true(truth.listed == 1 && truth.all[0] == 3);
    batch_free(&batch);
    batch_free(&copy);
    close(file);
}

TEST(a_reply_has_one_byte_order_and_its_version)
{
    int file = memfd_create("wire", 0);
    sent = (SharedState){.child.passed = 0x0102, .observed[7].number = -5, .errors = "oh"};
    assert_true(send_reply(file, &sent));
    uint8_t start[32];
    assert_int_equal(pread(file, start, sizeof start, 0), sizeof start);
    assert_memory_equal(start + 8, "\1\0\0\0\0\0\0\0\1\0\0\0\0\0\0\0\2\1\0\0\0\0\0\0", 24);
    assert_true(receive_reply(file, &received));
    assert_true(received.child.passed == 0x0102 && received.observed[7].number == -5);
    assert_string_equal(received.errors, "oh");
    assert_int_equal(pwrite(file, "\2", 1, 8), 1);
    assert_false(receive_reply(file, &received));
    close(file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_request_arrives_whole),
        cmocka_unit_test(a_reply_has_one_byte_order_and_its_version)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
