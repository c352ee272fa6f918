/* A full disk is not the fault of the user's code. */
#ifndef CHECK_ROOM_H
#define CHECK_ROOM_H

/* After a tool has failed with these errors: dies if that is because the temporary folder is full. */
void require_room(const char *errors);

#endif
