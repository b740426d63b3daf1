# Bash completion for esoc and esovm. Options and languages are read from --help, so they cannot go stale.
_esovm_complete() {
    local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]} choices=
    # Bash splits --lang=fish into three words.
    if [[ $word == = ]]; then
        word=
    elif [[ $option == = ]]; then
        option=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    case $option in
    --lang | --emit)
        choices=$("$1" --help | sed -n '/^Languages/,/^$/s/^  \([a-z-]*\).*/\1/p')
        [[ $option == --emit ]] && choices+=' ebc exe html native c explain'
        ;;
    --division) choices='trunc floor euclid' ;;
    --format) choices='char number' ;;
    *) [[ $word == -* ]] && choices=$("$1" --help | sed -n 's/^ \{2,6\}\(-., \)\{0,1\}\(--[a-z-]*=\{0,1\}\).*/\2/p') ;;
    esac

    if [[ -n $choices ]]; then
        mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
        [[ ${COMPREPLY[0]} == *= ]] && compopt -o nospace 2> /dev/null
    else
        local unwanted='*.ebc'
        [[ ${1##*/} == esovm ]] && unwanted='!*.ebc'
        mapfile -t COMPREPLY < <(compgen -o plusdirs -f -X "$unwanted" -- "$word")
        compopt -o filenames 2> /dev/null
    fi
    return 0
}
complete -F _esovm_complete esoc esovm
