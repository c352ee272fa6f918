/* A script's functions, as its driver lists them, and calls of them. */
#include "check/languages/script/script.h"

#include "base/system/process.h"
#include "check/room.h"
#include "check/supervise/driver.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define LOAD_WAIT 30.0

/* What is on the PATH may be a launcher, such as pyenv's, and nothing confined can launch. */
bool confine_script(Script *script, const Function *chosen)
{
    const Interpreter *interpreter = script->interpreter;
    if (!choose_scratch(script->told, chosen, &script->scratch))
        return false;
    if (!script->scratch || strchr(script->program, '/'))
        return true;
    Words command = WORDS(interpreter->program, interpreter->option_to_run, interpreter->own_path);
    Words lines = words_split(run_captured(&command, NULL).output, "\n");
    EACH_WORD (line, &lines)
        if (*line == '/' && program_exists(line))
            script->program = line;
    return strchr(script->program, '/') || refuse("%s does not say where it is", script->program);
}

Words driver_command(const Script *script, cJSON *order)
{
    cJSON_AddNumberToObject(order, "protocol", DRIVER_PROTOCOL);
    Words command =
        WORDS(script->program, script->interpreter->option, script->driver, script->told->name);
    words_take(&command, checked(cJSON_PrintUnformatted(order)));
    cJSON_Delete(order);
    return command;
}

/* The cause is the last line of the log that names an error, or else its last line. */
static bool refuse_unloaded(const Script *script, int status, const char *log)
{
    if (!require_room(""))
        return false;
    const char *cause = kept("%s %s", script->interpreter->program, status_in_words(status));
    Words lines = words_split(read_text(log), "\n");
    EACH_WORD (line, &lines)
        if (*line && (strstr(line, "Error") || !strstr(cause, "Error")))
            cause = line;
    if (!require_unhindered(&(Program){.scratch = script->scratch}, cause, status))
        return false;
    return refuse("cannot load %s%s: %s", script->told->name,
                  script->told->call ? " with this --call" : "", cause);
}

static const char *text_at(const cJSON *object, const char *key)
{
    const char *text = json_string_at(object, key);
    return text ? text : "";
}

static Function read_function(const Interpreter *interpreter, const cJSON *json)
{
    Function f = {text_at(json, "name"),
                  .linked = "",
                  .reached_as = text_at(json, "reached_as"),
                  .is_exported = cJSON_IsTrue(cJSON_GetObjectItem(json, "public")),
                  .is_indirect = cJSON_IsTrue(cJSON_GetObjectItem(json, "indirect")),
                  .lets_omit = interpreter->lets_omit,
                  .line = (size_t)cJSON_GetNumberValue(cJSON_GetObjectItem(json, "line")),
                  .body = {text_at(json, "uses"), strlen(text_at(json, "uses"))},
                  .result.kind = TYPE_DYNAMIC};
    f.is_local = !f.is_exported || cJSON_IsTrue(cJSON_GetObjectItem(json, "withheld"));
    const cJSON *constructed = cJSON_GetObjectItem(json, "constructed");
    if (constructed) {
        f.owner = f.reached_as;
        f.constructed = smaller((size_t)constructed->valueint, MOST_PARAMETERS);
    }
    const cJSON *each;
    cJSON_ArrayForEach(each, cJSON_GetObjectItem(json, "parameters"))
    {
        if (f.count == MOST_PARAMETERS)
            break;
        Type type = {TYPE_DYNAMIC, interpreter->max_start, .written = text_at(each, "type")};
        f.parameters[f.count++] = (Parameter){text_at(each, "name"), type};
        f.optional += cJSON_IsTrue(cJSON_GetObjectItem(each, "optional")) ? 1 : 0;
    }
    return f;
}

static pid_t begin_listing(const Script *script, const Words *command, const char *list,
                           const char *log)
{
    int files[CHILD_FILES] = {
        [STDERR_FILENO] = open(log, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600),
        [DRIVER_REPLIES] = open(list, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600)};
    if (files[STDERR_FILENO] < 0 || files[DRIVER_REPLIES] < 0)
        refuse("cannot write %s: %s", log, last_error());
    Words environment = WORDS(kept("TMPDIR=%s", temporary_path("")));
    pid_t child =
        spawn_confined((Confinement){.scratch = script->scratch}, command, &environment, files);
    close(files[STDERR_FILENO]);
    close(files[DRIVER_REPLIES]);
    return child;
}

bool read_listing(const Script *script, Functions *functions)
{
    const char *list = temporary_path("functions");
    const char *log = temporary_path("loading");
    cJSON *order = cJSON_CreateObject();
    cJSON_AddTrueToObject(order, "list");
    if (script->told->call)
        cJSON_AddStringToObject(order, "call", script->told->call);
    Words command = driver_command(script, order);
    pid_t child = begin_listing(script, &command, list, log);
    int status = 0;
    if (!wait_for(child, LOAD_WAIT, &status)) {
        stop(child);
        return refuse("cannot load %s: its top level still runs after %.0f s", script->told->name,
                      LOAD_WAIT);
    }
    const char *text = status == 0 ? read_text(list) : "";
    if (!*text)
        return refuse_unloaded(script, status, log);
    const cJSON *listing = keep_json(cJSON_Parse(text));
    if (!listing)
        return refuse("cannot list the functions of %s; give --call", script->told->name);
    for (const cJSON *each = listing->child; each; each = each->next)
        APPEND(functions, read_function(script->interpreter, each));
    return true;
}

const char *annotation_of(const Function *function)
{
    const char *agreed = "";
    for (size_t i = 0; i < function->count; i++) {
        const char *own = function->parameters[i].type.written;
        if (*own && *agreed && strcmp(own, agreed) != 0)
            return "";
        agreed = *own ? own : agreed;
    }
    return agreed;
}

const char *script_signature(const Function *function)
{
    Words names = {0};
    for (size_t i = 0; i < function->count; i++)
        words_add(&names, "%s%s", function->parameters[i].name,
                  i + function->optional < function->count ? "" : "?");
    return call_with(function, function->reached_as, &names);
}

const char *write_script_form(const Call *call)
{
    const Function *f = call->function;
    if (call->expression)
        return call->expression;
    return f->count ? call_with_blanks(f, f->reached_as, f->count) : "<FUNCTION>(text, pattern)";
}

const char *write_script_call(const Call *call)
{
    if (call->expression)
        return call->expression;
    Words arguments = {0};
    for (size_t i = 0; i < call->count; i++) {
        const Argument *argument = &call->arguments[i];
        ADD_WORDS(&arguments,
                  argument->part == UNITS ? side_in_call(argument->side) : number_in_call(call, i));
    }
    return call_with(call->function, call->function->reached_as, &arguments);
}
