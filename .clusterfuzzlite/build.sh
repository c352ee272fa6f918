#!/bin/sh
# Builds the harnesses for ClusterFuzzLite, with the compilers and flags that it sets.
set -eu

targets='search long tables stream invariants'
for target in $targets; do
    make -s -j"$(nproc)" CJSON_LIBS= "build/clusterfuzz/${target}_fuzzer"
done

if [ "${SANITIZER:-address}" = memory ]; then
    echo "The vector reader is left out: MemorySanitizer needs a cJSON that was built with it."
else
    # The harness runs in another image, so cJSON goes with it.
    mkdir -p "$OUT/lib"
    cp -L "$($CC -print-file-name=libcjson.so.1)" "$OUT/lib/"
    # shellcheck disable=SC2016
    make -s -j"$(nproc)" CJSON_LIBS='-lcjson -Wl,-rpath,\$$ORIGIN/lib' build/clusterfuzz/vectors_fuzzer
    targets="$targets vectors"
fi

for target in $targets; do
    cp "build/clusterfuzz/${target}_fuzzer" "$OUT/"
    zip -q -j "$OUT/${target}_fuzzer_seed_corpus.zip" "corpus/seeds/$target"/*
done
