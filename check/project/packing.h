/* What a copy of this process has found out, in the form in which it hands that back. */
#ifndef CHECK_PROJECT_PACKING_H
#define CHECK_PROJECT_PACKING_H

#include "base/packet.h"
#include "check/project/project.h"

/* The catalog is lost. `told` is the spec that the file was opened with. */
Packet pack_discovery(Discovery found);
Discovery unpack_discovery(const Spec *told, Packet *packet);

#endif
