#!/bin/sh
# make fuzz SUBJECT=...: shares the time among the engines. The arguments are the words of OPTIONS,
# and the Makefile sets the variables.
set -euf
. ci/home.sh

refuse() {
    printf 'make fuzz: %s\n' "$1" >&2
    exit 2
}

# Shell arithmetic reads a leading 0 as octal, and other text as an expression.
seconds=${FUZZ_SECONDS#"${FUZZ_SECONDS%%[!0]*}"}
case $seconds in
'' | *[!0-9]* | ???????????*)
    refuse "FUZZ_SECONDS must be a number above 0, not '$FUZZ_SECONDS'"
    ;;
esac
engines=$(printf %s "${ENGINE?}" | wc -w)
[ "$engines" -gt 0 ] || refuse 'no engine is named, so nothing would be checked'

mkdir -p build/fuzz
for engine in $ENGINE; do
    env -u AFL_CC build/kmpcheck fuzz "$(expand_home "$SUBJECT")" --engine "$engine" \
        --jobs "$JOBS" --seed "$FUZZ_SEED" --seconds $(((seconds + engines - 1) / engines)) \
        --save build/fuzz/findings.json "$@"
done
