/* Edges that stand for facts about a case, for an engine to steer by. */
#ifndef FUZZ_HARNESSES_SIGNPOST_H
#define FUZZ_HARNESSES_SIGNPOST_H

enum { SIGNPOSTS = 192 };

/* Takes an edge that no other number takes. */
void signpost(unsigned number);

#endif
