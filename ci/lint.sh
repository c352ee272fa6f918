#!/bin/sh
# make lint. The arguments are the compiler flags that the code needs.
set -eu

folders='impl oracle fuzz cli ci tests docs corpus'
files() {
    # shellcheck disable=SC2086
    find $folders -name "$1" | sort
}
each() {
    xargs -P "$(nproc)" -n 1 sh -c "$1" sh
}
sources=$(files '*.c')
if ! echo '#include <hs/hs.h>' | gcc -E - >/dev/null 2>&1; then
    echo "Hyperscan is not installed, so ci/bench/hyperscan.c is only checked for its format"
    sources=$(echo "$sources" | grep -v hyperscan)
fi

echo clang-format
{ files '*.[ch]' && files '*.cpp'; } | xargs clang-format --dry-run -Werror

echo 'shellcheck, flake8, mypy'
{ files '*.sh' && files '*.bash' && echo .ci/run .clusterfuzzlite/build.sh; } | xargs shellcheck
flake8 ci tests docs
for folder in ci ci/bench docs/examples; do
    mypy --strict --no-error-summary --cache-dir build/mypy "$folder"/*.py
done

for compiler in gcc clang; do
    echo "$compiler -Werror"
    check="$compiler $* -Werror -O1 -S -o /dev/null"
    echo "$sources" | each "for file; do $check \"\$file\" || exit; done"
    grep -rl --include='*.c' TWIN corpus | each "for file; do $check -DRIGHT \"\$file\" || exit; done"
    grep -lw WATCHED impl/*.c oracle/*.c |
        each "for file; do $check -DWATCHING -include oracle/steps.h \"\$file\" || exit; done"
    files '*.cpp' | xargs "$compiler" -std=c++17 -Wall -Wextra -Wconversion -Werror -fsyntax-only
done

# The known-wrong searches are analysed as their right twins.
echo clang-tidy
echo "$sources" | each "clang-tidy --quiet \"\$@\" -- $* -DRIGHT 2>/dev/null"
files '*.cpp' | each "clang-tidy --quiet \"\$@\" -- -std=c++17 2>/dev/null"
echo 'Lint is clean.'
