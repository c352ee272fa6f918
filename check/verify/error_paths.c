#include "check/verify/error_paths.h"

enum { MOST_UNEXPLAINED = 300, EASY_LENGTH = 16, LONGEST_PROBE = 1 << 24 };

bool takes_error_path(const ErrorPaths *paths, const Case *c)
{
    size_t m = bytes_length(&c->pattern);
    size_t n = bytes_length(&c->text);
    if ((paths->for_empty_pattern && m == 0) || (paths->for_empty_text && n == 0))
        return true;
    if (paths->for_longer_pattern && m > n)
        return true;
    return (paths->least_m && m >= paths->least_m) || (paths->least_n && n >= paths->least_n);
}

/* With a pattern and a text of one letter, so that only their lengths are unusual. */
static bool is_met_at(const Recheck *recheck, size_t m, size_t n)
{
    Buffer letters = {0};
    buffer_fill(&letters, 'a', larger(m, n));
    Case c = {.pattern = bytes_of(letters.data, m), .text = bytes_of(letters.data, n)};
    claims_take(&recheck->setup->claims, &c);
    Kind kind =
        run_calls(recheck, &(Calls){&c, 1}, (BatchSettings){.seconds = CASE_SECONDS}).finding.kind;
    buffer_free(&letters);
    return kind == NO_CODE;
}

static bool is_met_from(const Recheck *recheck, size_t length, bool of_pattern)
{
    size_t short_pattern = larger(recheck->setup->claims.min_pattern, 1);
    return is_met_at(recheck, of_pattern ? length : short_pattern, length);
}

/* 0 unless both this length and the next meet it, and an easy one does not. */
static size_t least_length(const Recheck *recheck, size_t known, bool of_pattern)
{
    size_t high = smaller(known, LONGEST_PROBE);
    size_t low = EASY_LENGTH;
    if (high <= low || !is_met_from(recheck, high, of_pattern) ||
        !is_met_from(recheck, high + 1, of_pattern) || is_met_from(recheck, low, of_pattern))
        return 0;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(is_met_from(recheck, middle, of_pattern) ? &high : &low) = middle;
    }
    return high;
}

bool learn_error_path(ErrorPaths *paths, const Recheck *recheck, const Case *c)
{
    size_t m = bytes_length(&c->pattern);
    size_t n = bytes_length(&c->text);
    if (takes_error_path(paths, c))
        return true;
    if (m == 0 && is_met_at(recheck, 0, 1))
        paths->for_empty_pattern = true;
    else if (m > n && is_met_at(recheck, EASY_LENGTH / 2, EASY_LENGTH / 4))
        paths->for_longer_pattern = true;
    else if (n == 0)
        paths->for_empty_text = true;
    if (!takes_error_path(paths, c) && !paths->least_n)
        paths->least_n = least_length(recheck, n, false);
    if (!takes_error_path(paths, c) && !paths->least_m)
        paths->least_m = least_length(recheck, m, true);
    paths->unexplained += !takes_error_path(paths, c);
    return paths->unexplained < MOST_UNEXPLAINED;
}
