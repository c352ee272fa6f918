/* The word by which a supervisor sets its worker going. */
#include "check/supervise/shared_state.h"

#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

typedef struct {
    char token;
    struct iovec data;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
    struct msghdr header;
} Go;

static void begin(Go *go)
{
    *go = (Go){.data = {&go->token, 1}};
    go->header = (struct msghdr){.msg_iov = &go->data,
                                 .msg_iovlen = 1,
                                 .msg_control = go->control,
                                 .msg_controllen = sizeof go->control};
}

bool tell_worker(int socket, int map)
{
    if (map < 0)
        return write(socket, "", 1) == 1;
    Go go;
    begin(&go);
    struct cmsghdr *file = CMSG_FIRSTHDR(&go.header);
    file->cmsg_len = CMSG_LEN(sizeof map);
    file->cmsg_level = SOL_SOCKET;
    file->cmsg_type = SCM_RIGHTS;
    memcpy(CMSG_DATA(file), &map, sizeof map);
    return sendmsg(socket, &go.header, 0) == 1;
}

bool await_supervisor(int *map)
{
    Go go;
    begin(&go);
    if (write(WORKER_SOCKET, "", 1) != 1 || recvmsg(WORKER_SOCKET, &go.header, 0) != 1)
        return false;
    struct cmsghdr *file = CMSG_FIRSTHDR(&go.header);
    *map = -1;
    if (file)
        memcpy(map, CMSG_DATA(file), sizeof *map);
    return true;
}
