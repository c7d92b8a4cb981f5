# Completion for geox-crossings, geox-intersect and geox-shards. The options come from each program's own help.
_geox() {
  local program=$1 word=$2 previous=$3 choices='' earlier=''
  case $previous in
  --self) choices="include exclude only" ;;
  --kinds)
    choices="cross touch junction end overlap overlap_start overlap_end"
    [[ $word == *,* ]] && earlier=${word%,*}, word=${word##*,}
    ;;
  *) [[ $word == -* ]] && choices=$("$program" --help | grep '^ ' | grep -o -- '--[a-z-]*' | sort -u) ;;
  esac
  mapfile -t COMPREPLY < <(compgen -P "$earlier" -W "$choices" -- "$word")
}
complete -o default -F _geox geox-crossings geox-intersect geox-shards
