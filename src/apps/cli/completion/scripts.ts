import type { Shell } from "./suggestions.ts";

/** The line that asks the shell to offer files. Any other is a word, and after a tab its description. */
export const FILES = ":files";

// Bash splits words at = and :, so the line is split again, and the part before such a mark is left out of replies.
// The bash 3.2 of macOS has no compopt, so there the script lists the files itself.
const bash = (name: string, ask: string): string => `_${name}_complete() {
  local line="\${COMP_LINE:0:COMP_POINT}" words reply
  read -ra words <<< "$line"
  [[ $line == *[[:space:]] ]] && words+=("")
  local current="\${words[\${#words[@]}-1]}"
  local before="\${current%"\${current##*[=:]}"}"
  COMPREPLY=()
  while IFS= read -r reply; do
    if [[ $reply == "${FILES}" ]]; then
      compopt -o default 2>/dev/null && return
      while IFS= read -r reply; do
        printf -v reply %q "$reply"
        COMPREPLY+=("$reply")
      done < <(compgen -f -- "\${current#"$before"}")
    else
      reply="\${reply%%$'\\t'*}"
      printf -v reply %q "\${reply#"$before"}"
      COMPREPLY+=("\${reply//\\\\,/,}")
    fi
  done < <(${ask} "\${words[@]:1}" 2>/dev/null)
}
complete -F _${name}_complete ${name}
`;

const zsh = (name: string, ask: string): string => `#compdef ${name}
_${name}() {
  local -a replies
  replies=(\${(f)"$(${ask} "\${(@Q)words[2,CURRENT-1]}" "$PREFIX" 2>/dev/null)"})
  if [[ $replies[1] == "${FILES}" ]]; then
    compset -P '--*='
    _files
  else
    replies=("\${(@)\${(@)replies//:/\\\\:}/$'\\t'/:}")
    _describe ${name} replies
  fi
}
if [[ $funcstack[1] == _${name} ]]; then _${name} "$@"; else compdef _${name} ${name}; fi
`;

const fish = (name: string, ask: string): string => `function __${name}_complete
  set -l words (commandline -opc)
  set -l current (commandline -ct)
  set -l replies (${ask} $words[2..-1] "$current" 2>/dev/null)
  if test "$replies[1]" = "${FILES}"
    set -l flag (string match -r -- '^--[^=]+=' "$current"; or echo)
    string join \\n -- $flag(__fish_complete_path (string replace -r -- '^--[^=]+=' '' "$current"))
  else
    string join \\n -- $replies
  end
end
complete -c ${name} -e
complete -c ${name} -f -a '(__${name}_complete)'
`;

/** The script for the command `name`. It runs `ask` with the words typed so far, so it never goes out of date. */
export const scripts: Record<Shell, (name: string, ask: string) => string> = { bash, zsh, fish };
