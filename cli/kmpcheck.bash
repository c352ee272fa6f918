# Bash completion for kmpcheck. The options come from the program's own help.
# shellcheck shell=bash

_kmpcheck() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local program=${COMP_WORDS[0]} command=${COMP_WORDS[1]} words=
    if ((COMP_CWORD == 1)); then
        words='verify init fuzz vectors find explain list --help --version'
    elif [[ $current == -* ]]; then
        words="--help $("$program" "$command" --help 2>/dev/null | grep -oE -- '--[a-z][a-z-]+')"
    else
        case $previous in
        --shape) words='memmem memrmem strstr index rindex count stream bool list printed strnstr' ;;
        --allow) words='empty-pattern long-pattern leak uninitialized alignment pointer-overflow
            signed-integer-overflow' ;;
        --alphabet) words='ascii utf8' ;;
        --target) words='aarch64 riscv64 s390x i686 x86_64' ;;
        --unit) words='1 2 4' ;;
        --engine) words='libfuzzer afl' ;;
        --impl) words=$("$program" list 2>/dev/null | cut -d' ' -f1) ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current" | sort -u)
}

complete -o default -F _kmpcheck kmpcheck
