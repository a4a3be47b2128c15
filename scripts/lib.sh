# shellcheck shell=bash
# What the scripts share. They set root to the checkout before they source this.
: "${root:?}"

fail() {
	echo "${0##*/}: $*" >&2
	exit 1
}

require() {
	local program
	for program; do
		command -v "$program" >/dev/null || fail "$program is needed, and is not on PATH"
	done
}

# Sets scratch to a folder that lasts until the script ends.
make_scratch() {
	scratch=$(mktemp -d)
	trap 'rm -rf "$scratch"' EXIT
}

sha256() {
	if command -v sha256sum >/dev/null; then
		sha256sum "$@"
	else
		shasum -a 256 "$@"
	fi
}

# Runs npm ci for the extension, unless what it installed is newer than the lock file.
install_node_modules() {
	local folder=$root/editors/vscode
	if [[ ! -f $folder/node_modules/.package-lock.json || $folder/package-lock.json -nt $folder/node_modules/.package-lock.json ]]; then
		(cd "$folder" && npm ci --prefer-offline --no-audit --no-fund --loglevel=error)
	fi
}

# Builds the host's package, and exports what editors/vscode/test/workbench.mjs needs to run it.
prepare_vscode() {
	require node npm go chromium rg
	CNFLS_CODE_SERVER=$("$root/scripts/install-code-server")
	"$root/scripts/release" --host --out "$scratch/dist"
	export CNFLS_CODE_SERVER CNFLS_VSIX=$scratch/dist/cnfls.vsix
}

# The one version of everything that is released.
extension_version() {
	(cd "$root/editors/vscode" && node -p 'require("./package.json").version')
}
