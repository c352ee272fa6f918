/* Edges that stand for facts about a case, for an engine to steer by. The engines' own aids are
 * left off. libFuzzer's hit counts and value profile fill the corpus with slow inputs that differ
 * only in length. Comparison tracing slows every inner loop of impl/ and finds fewer planted faults
 * there, so only an outside subject has it. AFL++'s CmpLog finds no more on the hardest known-wrong
 * searches. */
#ifndef FUZZ_HARNESSES_SIGNPOST_H
#define FUZZ_HARNESSES_SIGNPOST_H

enum { SIGNPOSTS = 192 };

/* Takes an edge that no other number takes. */
void signpost(unsigned number);

#endif
