#!/usr/bin/env bash
# Drives Helix in tmux with the set-up beside this script: in each language, gets a diagnostic and applies its fix.
# Needs `hx` and `tmux` on PATH.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
binary=$(realpath -e "${HUELINT_BINARY:-$here/../../target/release/huelint}")
scratch=$(mktemp -d)
terminal() { tmux -S "$scratch/tmux" -f /dev/null "$@"; }
trap 'terminal kill-server 2>/dev/null; rm -rf "$scratch"' EXIT

mkdir -p "$scratch"/{bin,config/helix,project}
ln -s "$binary" "$scratch/bin/huelint"
cp "$here/languages.toml" "$scratch/config/helix/"
export PATH=$scratch/bin:$PATH XDG_CONFIG_HOME=$scratch/config XDG_CACHE_HOME=$scratch/cache
cd "$scratch/project"

on_screen() { [[ $(terminal capture-pane -p) == *"$1"* ]]; }

eventually() {
  for _ in $(seq 100); do
    "$@" && return
    sleep 0.2
  done
  terminal capture-pane -p
  echo "FAIL  $*" >&2
  exit 1
}

# By WCAG's formula #777777 on white is 4.47:1, and #767676 the lightest gray that passes.
rule='p { content: "🎨"; color: #777777; background: #ffffff; }'
files=(note.{css,pcss,scss} page.{html,vue,svelte,astro,j2,njk,twig,liquid,gohtml,gotmpl,hbs,erb,ejs,php,blade.php} Note.{jsx,tsx})
for file in "${files[@]}"; do
  case $file in
    *css) echo "$rule" ;;
    *sx) echo 'export const A = () => <p style={{ color: "#777777", background: "#ffffff" }}>Text</p>;' ;;
    *.vue) echo "<template><p>Text</p></template><style>$rule</style>" ;;
    *) echo "<p>Text</p><style>$rule</style>" ;;
  esac >"$file"
  sed 's/#777777/#767676/' "$file" >"$scratch/expected"

  closer=";"
  [[ $file != *sx ]] || closer='"'

  terminal new-session -d -x 160 -y 30 hx "$file"
  eventually on_screen "● 1"
  terminal send-keys "]" d
  eventually on_screen "4.47"
  terminal send-keys Space a
  eventually on_screen "Use #767676"
  terminal send-keys Enter
  eventually on_screen "#767676$closer"
  terminal send-keys ":write" Enter
  eventually cmp -s "$file" "$scratch/expected"
  echo "ok    $file"
done
echo "helix: ${#files[@]} passed, 0 failed"
