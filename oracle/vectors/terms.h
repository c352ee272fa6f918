/* The vector format's keys for other contracts. */
#ifndef ORACLE_VECTORS_TERMS_H
#define ORACLE_VECTORS_TERMS_H

#include "oracle/case.h"
#include "oracle/vectors/json_text.h"

#define CONTRACT_KEYS "ignore_case", "no_overlap", "threads", "unit"
#define POSITION_KEYS "from", "bound"

/* A case has one contract, and each of its calls its own start and bound. */
bool read_contract(const cJSON *vector, unsigned *contract, Problem *problem);
bool read_positions(const cJSON *call, Terms *terms, Problem *problem);
void add_contract(cJSON *vector, unsigned contract);
void add_positions(cJSON *call, const Terms *terms);

#endif
