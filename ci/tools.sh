#!/bin/sh
# For other scripts to source. Sets the Makefile's TOOLS, each to text that a shell must evaluate.
eval "${KMPCHECK_TOOLS:-$(make -s --no-print-directory -C "$(dirname "$0")/.." tools)}"
