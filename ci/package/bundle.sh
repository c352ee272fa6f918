#!/bin/sh
# Prints the C file that carries the given files inside the program; see check/bundle.h. Those after -- are
# the sources for other CPUs.
set -eu

echo '#include "check/bundle.h"'
count=0
for path; do
    count=$((count + 1))
    if [ "$path" = -- ]; then continue; fi
    printf '__asm__(".pushsection .rodata\\nstart%d: .incbin \\"%s\\"\\nend%d:\\n.popsection");\n' \
        "$count" "$path" "$count"
    printf '__attribute__((visibility("hidden"))) extern const uint8_t start%d[], end%d[];\n' \
        "$count" "$count"
done
echo 'const Bundled bundle[] = {'
count=0 is_source=false
for path; do
    count=$((count + 1))
    if [ "$path" = -- ]; then
        printf '    {0, 0, 0}};\nconst Bundled bundled_sources[] = {\n'
        is_source=true
        continue
    fi
    case $is_source:$path in true:* | *:corpus/seeds/*) name=$path ;; *) name=${path##*/} ;; esac
    printf '    {"%s", start%d, end%d},\n' "$name" "$count" "$count"
done
echo '    {0, 0, 0}};'
