/* What a search ran on, and the parts of it that no CPU ran. */
#include "check/report/verdict.h"

#include <string.h>

static const char *cpu_in_words(const Cpu *cpu)
{
    if (!cpu->name)
        return cpu->is_emulated ? cpu->target->usual_model : "this machine's";
    return cpu->words ? kept("%s (%s)", cpu->name, cpu->words) : cpu->name;
}

const char *target_in_words(const Program *program)
{
    const Cpu *cpu = &program->cpu;
    const char *how =
        cpu->is_emulated ? kept("emulated by %s", cpu->target->emulator) : "not emulated";
    return kept("%s, %s, with guard pages, %s", cpu->target->name, how, program->checks);
}

static const char *named_cpu(const Program *program)
{
    return program->cpu.name ? cpu_in_words(&program->cpu) : "";
}

void add_cpu(Buffer *text, cJSON *json, const Program *program)
{
    add_field(text, "cpu", named_cpu(program));
    if (program->cpu.name)
        json_add_text(json, "cpu", program->cpu.name);
}

Search search_as(const Search *search, const Program *program)
{
    Search moved = *search;
    moved.program = *program;
    return moved;
}

const char *cpus_text(const Verdict *v)
{
    const VerifyResult *result = &v->result;
    Words parts = {0};
    EACH (const CpuResult, each, &result->cpus) {
        if (each->not_run)
            continue;
        const char *first = result->cpus.list->checks;
        bool has_other_checks = first && each->checks && strcmp(each->checks, first) != 0;
        words_add(&parts, "%s, %zu cases%s%s", cpu_in_words(&each->cpu), each->cases,
                  has_other_checks ? ", emulated " : "", has_other_checks ? each->checks : "");
    }
    return parts.count > 1 ? words_joined(&parts, "; ") : named_cpu(&v->search.program);
}

Words cpus_not_run(const VerifyResult *result)
{
    Words parts = {0};
    EACH (const CpuResult, each, &result->cpus)
        if (each->not_run)
            words_add(&parts, "as %s: %s", cpu_in_words(&each->cpu), each->not_run);
    return parts;
}

const char *omissions_text(const Omissions *omissions, size_t most)
{
    Buffer out = {0};
    for (size_t i = 0; i < smaller(omissions->count, most); i++) {
        const Omission *each = &omissions->list[i];
        const char *advice = each->options ? kept("; to check it, give %s", each->options) : "";
        add_field(&out, "left out", kept("%s, behind %s%s", each->place, each->condition, advice));
    }
    if (omissions->count > most)
        add_field(&out, "left out", kept("%zu more (see --verbose)", omissions->count - most));
    return buffer_keep(&out);
}

static cJSON *cpu_json(const CpuResult *result)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToObject(json, "cpu",
                          result->cpu.name ? json_text(result->cpu.name) : cJSON_CreateNull());
    json_add_text(json, "summary", cpu_in_words(&result->cpu));
    cJSON_AddBoolToObject(json, "emulated", result->cpu.is_emulated);
    cJSON_AddNumberToObject(json, "cases", (double)result->cases);
    if (result->checks)
        json_add_text(json, "checks", result->checks);
    if (result->not_run)
        json_add_text(json, "reason", result->not_run);
    return json;
}

void add_cpus_to_json(cJSON *json, const VerifyResult *result)
{
    cJSON *cpus = cJSON_AddArrayToObject(json, "cpus");
    EACH (const CpuResult, each, &result->cpus)
        cJSON_AddItemToArray(cpus, cpu_json(each));
    cJSON *omissions = cJSON_AddArrayToObject(json, "left_out");
    EACH (const Omission, each, &result->omissions) {
        cJSON *item = cJSON_CreateObject();
        json_add_text(item, "where", each->place);
        json_add_text(item, "condition", each->condition);
        if (each->options)
            json_add_text(item, "option", each->options);
        cJSON_AddItemToArray(omissions, item);
    }
}
