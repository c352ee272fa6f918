#!/bin/sh
# make fuzz-minimize: keeps the inputs of each named corpus that add coverage.
set -eu

# -merge puts its arguments and TMPDIR into a shell command, so it is given only paths of ours.
export TMPDIR=build/fuzz

for target; do
    case $target in *[!a-z_]*)
        printf '%s\n' "'$target' is not a harness" >&2
        exit 2
        ;;
    esac
    corpus=build/fuzz/corpus-$target
    if [ ! -d "$corpus" ]; then
        echo "$corpus does not exist yet; run make fuzz first" >&2
        exit 2
    fi
    # A merge would drop an input that fails, and that is the one worth keeping.
    log=build/fuzz/minimize-$target.log
    rm -rf "$corpus.new"
    mkdir "$corpus.new"
    if ! "build/libfuzzer/$target" -runs=0 -artifact_prefix=build/fuzz/ "$corpus" 2>"$log" ||
        ! "build/libfuzzer/$target" -merge=1 -use_counters=0 "$corpus.new" "$corpus" 2>"$log"; then
        echo "$corpus holds an input that fails, and was left as it is; see $log" >&2
        exit 1
    fi
    echo "$target: $(find "$corpus" -type f | wc -l) inputs, now $(find "$corpus.new" -type f | wc -l)"
    rm -rf "$corpus"
    mv "$corpus.new" "$corpus"
done
