#!/bin/sh
# Prints the C file that carries the given files inside the program; see check/bundle.h.
set -eu

echo '#include "check/bundle.h"'
count=0
for path; do
    count=$((count + 1))
    printf '__asm__(".pushsection .rodata\\nstart%d: .incbin \\"%s\\"\\nend%d:\\n.popsection");\n' \
        "$count" "$path" "$count"
    printf '__attribute__((visibility("hidden"))) extern const uint8_t start%d[], end%d[];\n' \
        "$count" "$count"
done
echo 'const Bundled bundle[] = {'
count=0
for path; do
    count=$((count + 1))
    case $path in corpus/seeds/*) name=$path ;; *) name=${path##*/} ;; esac
    printf '    {"%s", start%d, end%d},\n' "$name" "$count" "$count"
done
echo '    {0, 0, 0}};'
