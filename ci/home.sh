#!/bin/sh
# For other scripts to source.

# Prints the path with a leading ~ or ~user expanded, which sh does not do in `make PREFIX=~/x`.
expand_home() {
    head=${1%%/*}
    case $head in
    \~) home=${HOME:?} ;;
    \~*) home=$(getent passwd -- "${head#?}" | cut -d: -f6) ;;
    *) home= ;;
    esac
    printf '%s\n' "${home:-$head}${1#"$head"}"
}
