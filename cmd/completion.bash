# Completion for geox-crossings, geox-intersect and geox-shards. Options and their choices come from the programs.
_geox() {
  local program=$1 word=$2 previous=$3 choices='' earlier=''
  [[ $previous != --* || $program != *geox-crossings ]] || choices=$(GEOX_COMPLETE=${previous#--} "$program")
  if [[ $choices && $word == *,* ]]; then
    earlier=${word%,*}, word=${word##*,}
  elif [[ $word == -* ]]; then
    choices=$("$program" --help | grep '^ ' | grep -o -- '--[a-z-]*' | sort -u)
  fi
  mapfile -t COMPREPLY < <(compgen -P "$earlier" -W "$choices" -- "$word")
}
complete -o default -F _geox geox-crossings geox-intersect geox-shards
