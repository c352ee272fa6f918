#!/bin/sh
# make vectors. VECTORS is one path or glob, blanks and all, or else a list of them.
set -eu
. ci/home.sh

# Only lines are split from here on, so an unquoted path is globbed and nothing else.
IFS='
'
whole=$(expand_home "${VECTORS:-corpus/vectors}")
# shellcheck disable=SC2086
if [ -e "$whole" ]; then set -- "$whole"; else set -- $whole; fi
if [ ! -e "$1" ]; then
    # xargs reads quotes and backslashes as a shell does, but runs nothing.
    list=$(printf %s "$VECTORS" | xargs printf '%s\n' 2>/dev/null) || list=$whole
    # shellcheck disable=SC2046
    set -- $(printf '%s\n' "$list" | while read -r path; do expand_home "$path"; done)
fi
exec build/asan/kmpcheck vectors "$@"
