#!/bin/sh
# make lint, on the tree in the current folder. The arguments are the compiler flags that it needs.
set -eu
root=$(dirname "$0")/../..
# shellcheck source=ci/tools.sh
. "$root/ci/tools.sh"

files() {
    for folder in impl base oracle fuzz check cli ci tests docs corpus .ci .clusterfuzzlite; do
        for name; do
            if [ -d "$folder" ]; then find "$folder" -type f -name "$name"; fi
        done
    done | sort
}
# These two run a command on the files that they read: all at once, or side by side.
all() {
    xargs -r sh -c "$1 \"\$@\"" sh
}
each() {
    xargs -r -P "$(nproc)" -n 1 sh -c "$1" sh
}
sources=$(files '*.c')
if ! echo '#include <hs/hs.h>' | gcc -E - >/dev/null 2>&1; then
    echo "Hyperscan is not installed, so ci/bench/hyperscan.c is only checked for its format"
    sources=$(echo "$sources" | sed /hyperscan/d)
fi

echo 'The direction of includes'
files '*.[ch]' | xargs -r awk -f "$root/ci/checks/includes.awk"

echo clang-format
files '*.[ch]' '*.[ch]pp' | all 'clang-format --dry-run -Werror'

echo 'shellcheck, flake8, mypy'
files '*.sh' '*.bash' run | all shellcheck
files '*.py' | all "$PYTHON -m flake8"
for typed in $(files '*.py' | sed '/^tests\//d; s,/[^/]*$,,' | sort -u); do
    printf '%s\n' "$typed"/*.py |
        all "MYPYPATH=ci/checks $PYTHON -m mypy --strict --no-error-summary --cache-dir build/mypy"
done

for compiler in gcc "$CLANG"; do
    echo "$compiler -Werror"
    check="$compiler $* -Werror -O1 -S -o /dev/null \"\$1\""
    echo "$sources" | each "$check"
    echo "$sources" | grep ^corpus/ | xargs -r grep -l TWIN | each "$check -DRIGHT"
    echo "$sources" | grep -E '^(impl|oracle)/' | xargs -r grep -lw WATCHED |
        each "$check -DWATCHING -include oracle/steps.h"
    files '*.cpp' | all "$compiler -std=c++17 -Wall -Wextra -Wconversion -Werror -fsyntax-only"
done

# The known-wrong searches are analysed as their right twins.
echo clang-tidy
export GLIBC_TUNABLES=glibc.malloc.hugetlb=1 # Huge pages save it about a seventh of its time.
echo "$sources" | each "clang-tidy --quiet \"\$1\" -- $* -DRIGHT 2>/dev/null"
files '*.cpp' | each "clang-tidy --quiet \"\$1\" -- -std=c++17 2>/dev/null"
echo 'Lint is clean.'
