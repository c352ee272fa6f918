#!/bin/sh
# For other scripts to source, with `root` set. Sets the Makefile's TOOLS, each to shell text.
eval "${KMPCHECK_TOOLS:-$(make -s --no-print-directory -C "${root:?}" tools)}"
