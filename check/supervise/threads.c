/* Judges a call while another thread searches too. The two agree through plain atomics, which a subject
 * under ThreadSanitizer does not see: to it, nothing orders their calls. */
#include "check/supervise/shared_state.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <string.h>

/* They have met often enough when the other has ended a call during so many of ours, for each second
 * that they are given. Where they never meet, as on a busy core, they get some more time. */
#define MEETINGS_A_SECOND 1e5
#define UNMET_FACTOR 8

/* The second thread, which lasts as long as the process. */
static struct {
    const Subject *subject;
    Judge judge;
    const uint8_t *_Atomic record, *_Atomic other_record;
    /* Each case is a turn: it is given, called once there, and called once here. */
    atomic_size_t given, called_there, called_here;
    atomic_size_t calls;
} partner;

static bool judge_one(Judge *judge, const Subject *subject, const uint8_t *record)
{
    Case c;
    Truth truth;
    batch_read(record, &c, &truth);
    return judge_case(judge, subject, &c, &truth);
}

static void wait_for_turn(const atomic_size_t *counter, size_t turn)
{
    while (atomic_load(counter) < turn)
        sched_yield();
}

/* Its answers are not held against the subject, since each case is also judged in the main thread. */
static void *keep_searching(void *unused)
{
    for (size_t turn = 1; partner.subject; turn++) {
        /* The very call comes first, so that all which it touches has been touched by both. */
        judge_one(&partner.judge, partner.subject, partner.record);
        partner.called_there = turn;
        wait_for_turn(&partner.called_here, turn);
        for (; partner.given == turn; partner.calls++)
            judge_one(&partner.judge, partner.subject, partner.other_record);
    }
    return unused;
}

static void start_partner(const SharedState *shared, const Subject *subject)
{
    partner.subject = subject;
    partner.judge.lead = shared->judge.lead;
    pthread_t thread;
    int error = pthread_create(&thread, NULL, keep_searching, NULL);
    if (error)
        die("cannot start a thread: %s", strerror(error));
}

bool judge_together(SharedState *shared, const Subject *subject, const uint8_t *record)
{
    partner.other_record = partner.subject ? partner.record : record;
    partner.record = record;
    size_t turn = ++partner.given;
    if (!partner.subject)
        start_partner(shared, subject);
    wait_for_turn(&partner.called_there, turn);

    const BatchSettings *settings = &shared->settings;
    double seconds = settings->overlap > 0 ? settings->overlap : settings->seconds / 4;
    double began = seconds_now();
    bool right = true;
    for (double meetings = 0, passed = 0; right && meetings < seconds * MEETINGS_A_SECOND &&
                                          passed < seconds * (meetings > 0 ? 1 : UNMET_FACTOR);) {
        size_t before = partner.calls;
        shared->child.calls++;
        right = judge_one(&shared->judge, subject, record);
        partner.called_here = turn;
        meetings += partner.calls != before;
        passed = seconds_now() - began;
    }
    return right;
}
