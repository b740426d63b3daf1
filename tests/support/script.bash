# What every script in a .cases file starts with. A command that fails ends it, so one that should fail says so.
set -eE -o pipefail
shopt -s inherit_errexit
trap 'echo "line $LINENO of the script ended with $?" >&2' ERR

# ends STATUS COMMAND…: runs the command, which must end with that status.
ends() {
    local status=0
    "${@:2}" || status=$?
    [[ $status == "$1" ]] || { echo "$2 ended with $status, and not $1" >&2; return 99; }
}

# grep, for which finding nothing is no failure.
sift() { grep "$@" || [[ $? == 1 ]]; }

# first_lines COUNT: head, but it reads to the end. head may leave before the writer is done, which then fails.
first_lines() { sed -n "1,$1p"; }

# repeat COUNT TEXT: that many lines of the text, over and over.
repeat() { head -n "$1" < <(yes "$2" || true); }

# json FILE EXPRESSION: prints a Python expression of `r`, which is what the file holds.
json() { python3 -X utf8 -c 'import json, sys; r = json.load(open(sys.argv[1])); print(*eval(f"[{sys.argv[2]}]"))' "$@"; }
