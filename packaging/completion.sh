# shellcheck shell=bash
# Bash completion for refront.

# _refront_words has a command's options under "COMMAND", and what an option takes under "COMMAND OPTION".
declare -gA _refront_words

_refront() {
  local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command=${COMP_WORDS[1]} choices
  # Bash splits --option=value into three words.
  if [[ $word == = ]]; then
    word=
  elif [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  if ((COMP_CWORD == 1)); then
    choices=${_refront_words[refront]}
  elif [[ $word == -* ]]; then
    choices=${_refront_words[${command:-?}]-}
  else
    choices=${_refront_words[$command $previous]-${_refront_words[$command operand]-}}
  fi
  case $choices in
    FILE) mapfile -t COMPREPLY < <(compgen -f -- "$word") ;;
    DIR) mapfile -t COMPREPLY < <(compgen -d -- "$word") ;;
    *) mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word"); return 0 ;;
  esac
  compopt -o filenames 2>/dev/null || true
}
complete -F _refront refront

