# Fails on an include that points upward or into a language, or does not name its folder.
# The arguments are C files.
BEGIN {
    # From the bottom. A subfolder that is not listed stands with its folder. One harness tests check/.
    count = split("base base/system oracle/contract oracle oracle/loading oracle/vectors fuzz check" \
        " check/spec check/elf check/supervise check/binding check/repro check/languages" \
        " check/vectors check/learn check/project check/verify check/engines check/report fuzz/harnesses/readers.c cli", layers)
}
function layer(path, i, found) {
    for (i = 1; i <= count; i++)
        if (index(path "/", layers[i] "/") == 1 && length(layers[i]) > length(layers[found])) found = i
    return found
}
# The folder of a language, or "". Scripts share theirs.
function language(path, parts) {
    if (split(path, parts, "/") < 4 || parts[2] != "languages" || parts[3] == "script") return ""
    return parts[3]
}
# The harness of a fuzzer is a C program, and so needs a C compiler.
function is_foreign(path) {
    if (FILENAME ~ /^(fuzz\/harnesses\/readers|check\/engines\/harness)\.c$/) return 0
    return language(path) != "" && language(path) != language(FILENAME)
}
function complain(why) {
    printf "%s:%d: %s %s\n", FILENAME, FNR, path, why
    failed = 1
}
/^# *include/ && match($0, /["<][^">]*/) {
    path = substr($0, RSTART + 1, RLENGTH - 1)
    own = layer(FILENAME)
    if (substr($0, RSTART, 1) == "<") {
        if (path ~ /^cjson/ && FILENAME !~ /^(oracle\/vectors|check|cli)\//) complain("points upward")
    } else if (FILENAME ~ /^impl\//) {
        sub(/^(\.\.\/)+/, "", path)
        if (layer(path)) complain("points upward")
    } else if (own && path == "impl/kmpcheck.h") {
        if (own == 1) complain("points upward")
    } else if (own && (!layer(path) || path ~ /\.\./)) {
        complain("is neither the public header nor named from the top folder")
    } else if (own && layer(path) > own) {
        complain("points upward")
    } else if (own && is_foreign(path)) {
        complain("belongs to another language")
    }
}
END { exit failed }
