/* The protocol of a guest, which is a worker on another CPU. It does not depend on byte order or word size:
 * each number takes eight bytes, the lowest first, and a text follows its length.
 *
 * A message lies at the start of the file WORKER_BATCH. It is its size, WIRE_PROTOCOL, whether it is a reply,
 * and then its part of a SharedState. A request goes on with the cases. The reply takes its place. */
#ifndef CHECK_SUPERVISE_WIRE_H
#define CHECK_SUPERVISE_WIRE_H

#include "check/supervise/shared_state.h"

enum { WIRE_PROTOCOL = 1 };

/* The cases are those from `from` on. On failure errno says why. */
bool send_request(int file, SharedState *shared, const Batch *batch, size_t from);
bool send_reply(int file, SharedState *shared);

/* False if the file holds no such message of this protocol. */
bool receive_request(int file, SharedState *shared, Batch *batch);
bool receive_reply(int file, SharedState *shared);

#endif
