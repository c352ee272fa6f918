/* What a report says of a finding's stand-alone program. */
#include "check/report/report.h"

#include "base/fatal.h"
#include "base/system/paths.h"
#include "base/system/terminal.h"
#include "check/repro/repro.h"

#define NOT_SHOWN "the finding could not be shown apart from kmpcheck: "

const char *offer_reproducer(const ReportSettings *settings, const Search *search,
                             const Finding *finding, Report *report)
{
    if (!settings->repro)
        return "";
    const char *folder = path_below(settings->repro, kept("%zu", ++*settings->repro_count));
    const char *obstacle = "it is no fault of a search";
    /* What has ended the run must not keep a finding from its program. */
    const char *earlier_refusal = take_refusal();
    Reproducer program = {0};
    if (search && is_fault(finding->kind))
        program = find_reproducer(search, finding, &obstacle);
    if (refusal()) {
        obstacle = take_refusal();
        program = (Reproducer){0};
    }
    if (earlier_refusal)
        refuse("%s", earlier_refusal);
    progress_clear();
    const char *error = store_reproducer(folder, search ? search->author : NULL, program);
    if (program.source && !error) {
        const char *script = kept("%s/run.sh", folder);
        json_add_text(report->json, "repro", script);
        return add_to_report(report, "repro", kept("sh %s", shell_word(script)));
    }
    const char *note =
        error ? kept("it could not be written: %s", error) : kept(NOT_SHOWN "%s", obstacle);
    if (error)
        print_complaint(kept("the finding's program could not be written: %s", error));
    report->unsaved = report->unsaved || error;
    json_add_text(report->json, "no_repro", note);
    return add_to_report(report, "no repro", note);
}
