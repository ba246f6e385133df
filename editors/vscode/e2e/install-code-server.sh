#!/usr/bin/env bash
# Installs code-server, which is VS Code in a browser, into the given folder.
# Needs Node.js 20 with its headers, g++, make and python3.
set -euo pipefail

folder=${1:?usage: install-code-server.sh FOLDER}
mkdir -p "$folder"
cd "$folder"

# The install scripts download prebuilt binaries. Skip them, and compile the
# three native modules that the editor cannot start without.
npm install --prefix . --ignore-scripts code-server@4.100.3
vscode=node_modules/code-server/lib/vscode
(cd "$vscode" && npm install --omit=dev --ignore-scripts)
(cd "$vscode/extensions" && npm install --omit=dev --ignore-scripts)

npm_config_nodedir=$(node -p 'path.resolve(process.execPath, "../..")')
export npm_config_nodedir npm_config_build_from_source=true
npm rebuild argon2
(cd "$vscode" && npm rebuild native-watchdog @vscode/spdlog)
