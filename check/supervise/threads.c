/* Judges a call while another thread searches too. The two agree through plain atomics, which a subject
 * under ThreadSanitizer does not see: to it, nothing orders their calls. */
#include "base/fatal.h"
#include "check/supervise/shared_state.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <string.h>

/* They have met often enough when the other has ended a call during so many of ours, for each second
 * that they are given. On busy cores they mostly take turns, and meet only as one is interrupted. While
 * they meet that seldom, they get more time: enough for several of the scheduler's slices. */
#define MEETINGS_A_SECOND 1e5
#define SELDOM 0.01
#define MORE_SECONDS 0.016

/* The second thread, which lasts as long as the process. */
static struct {
    pthread_t thread;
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
    int error = pthread_create(&partner.thread, NULL, keep_searching, NULL);
    if (error)
        die("cannot start a thread: %s", strerror(error));
}

/* On a busy machine the scheduler may keep both on one core, where their calls hardly ever overlap.
 * This fails, and changes nothing, if there is no other core. */
static void send_partner_to_another_core(void)
{
    cpu_set_t cores;
    int here = sched_getcpu();
    if (here < 0 || sched_getaffinity(0, sizeof cores, &cores) != 0)
        return;
    CPU_CLR((size_t)here, &cores);
    pthread_setaffinity_np(partner.thread, sizeof cores, &cores);
}

bool judge_together(SharedState *shared, const Subject *subject, const uint8_t *record)
{
    partner.other_record = partner.subject ? partner.record : record;
    partner.record = record;
    size_t turn = ++partner.given;
    if (!partner.subject)
        start_partner(shared, subject);
    send_partner_to_another_core();
    wait_for_turn(&partner.called_there, turn);

    const BatchSettings *settings = &shared->settings;
    double seconds = settings->overlap > 0 ? settings->overlap : settings->seconds / 4;
    double began = seconds_now();
    bool right = true;
    for (double calls = 0, meetings = 0, passed = 0;
         right && meetings < seconds * MEETINGS_A_SECOND &&
         passed < seconds + (meetings > calls * SELDOM ? 0 : MORE_SECONDS);
         calls++) {
        size_t before = partner.calls;
        shared->child.calls++;
        right = judge_one(&shared->judge, subject, record);
        partner.called_here = turn;
        meetings += partner.calls != before;
        passed = seconds_now() - began;
    }
    return right;
}
