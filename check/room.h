/* A full disk is not the fault of the user's code. */
#ifndef CHECK_ROOM_H
#define CHECK_ROOM_H

#include "base/basics.h"

/* After a tool has failed with these errors: refuses if that is because the temporary folder is full. */
bool require_room(const char *errors);

#endif
