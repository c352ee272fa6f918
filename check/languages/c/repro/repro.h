/* The parts of a stand-alone program in C or C++. Each adds the facts for its own lines of the templates. */
#ifndef CHECK_LANGUAGES_C_REPRO_REPRO_H
#define CHECK_LANGUAGES_C_REPRO_REPRO_H

#include "check/languages/c/native.h"
#include "check/repro/scene.h"

/* The text and the pattern, and where they lie. */
void add_argument_facts(const Native *native, const Scene *scene, Facts *facts);

/* The function that calls the search, and reads its answer. */
void add_answer_facts(const Native *native, const Scene *scene, Facts *facts);

/* How it is built and run. `wrapped` are the allocators that it stands in for. */
void add_build_facts(const Native *native, const Scene *scene, const Words *wrapped, Facts *facts);

static inline bool runs_threads(const Scene *scene)
{
    return calls_last(&scene->calls)->terms.contract & THREADS;
}

/* The library that run.sh makes of a file in assembly. */
#define ASSEMBLED "libsearch.so"

static inline const Cpu *cpu_of(const Scene *scene)
{
    return &scene->search->program.cpu;
}

static inline bool has_asan(const Scene *scene)
{
    return !cpu_of(scene)->guest || cpu_of(scene)->sanitizers == ASAN_AND_UBSAN;
}

static inline bool is_fenced(const Scene *scene)
{
    return scene->finding->kind == READ_OUTSIDE && (scene->aids & SANITIZED) && has_asan(scene);
}

#endif
