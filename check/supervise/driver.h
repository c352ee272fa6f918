/* The protocol of a driver, which is a small program that calls a search in its own language.
 *
 * Its arguments are the user's file, and a JSON object in which "protocol" is DRIVER_PROTOCOL. It
 * refuses any other. It loads the file and compiles "call", if there is one, as an expression of text,
 * pattern, n, m and from. If that fails it says why on standard error, and exits with 1.
 *
 * With "list", it writes to file 4 a JSON array of the file's functions, and exits. Each has:
 *   name         with its class or object before a dot
 *   public       whether it is meant for other files
 *   withheld     true if a list of its file's exports leaves it out all the same
 *   line, uses   where it begins, or 0; and the names in its code, with blanks between
 *   reached_as   the expression to call; for a method, that which makes its object, or "" if the first
 *                argument is the object
 *   constructed  only for a method: how many of the first parameters go to make the object
 *   parameters   each with a "name", and perhaps "optional", and a "type" of "text" or "bytes"
 *
 * Otherwise it writes a line "ready", then answers each line that it reads. It reads file 3 and writes
 * file 4, so that what the search prints and reads does no harm. Requests are those of --exec, and these
 * keys say how to take them:
 *   unit          the bytes of a character, the lowest first
 *   bytes         pass bytes, and not strings
 *   bound, start  a request has that number
 *   printed       the answer is what the call prints
 *   catches       an exception that is raised on purpose, and whose type begins so, is answered with the
 *                 number "caught"
 *
 * An answer is a number, "null", "true", "false", "list OFFSETS" with blanks between, "printed HEX",
 * "raised LINE MESSAGE" or "other TEXT", on one line. */
#ifndef CHECK_SUPERVISE_DRIVER_H
#define CHECK_SUPERVISE_DRIVER_H

enum { DRIVER_PROTOCOL = 2, DRIVER_REPLIES = 4 };

#define DRIVER_READY "ready"

#endif
