# What the scripts in this folder share. They source it, and then run at the top of the repository.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
export GOWORK=off
module=$(go list -m)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/ergodic

golangci_lint=github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
apidiff=golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5
actionlint_version=1.7.12

fail() {
	echo "${0##*/}: $*" >&2
	exit 1
}

# go_tool PACKAGE@VERSION prints the path of that program. Unless go install has already
# put that version in its usual place, it goes to the user's cache, so that it replaces nothing.
go_tool() {
	local package=${1%@*} version=${1#*@} dir
	local name=${package##*/} gopath
	gopath=$(go env GOPATH)
	for dir in "${gopath%%:*}/bin" "$cache/$name-$version"; do
		if [[ $(go version -m "$dir/$name" 2>/dev/null) == *": $(go env GOVERSION)"$'\n'*$'\t'"$version"$'\t'* ]]; then
			echo "$dir/$name"
			return
		fi
	done
	GOBIN=$dir go install "$1" >&2 && echo "$dir/$name"
}

# apt_install PACKAGE... installs Debian's packages.
apt_install() {
	local root=()
	command -v apt-get >/dev/null || fail "install what Debian calls $*"
	((EUID == 0)) || root=(sudo)
	"${root[@]}" apt-get update -qq
	"${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qqy --no-install-recommends "$@" >/dev/null
}

# has_qemu ARCH VERSION sets qemu to an emulator of that version or later, if there is one.
has_qemu() {
	for qemu in "qemu-$1" "$cache/qemu-$1"; do
		[[ $("$qemu" --version 2>/dev/null) =~ version\ ([0-9]+) ]] && ((BASH_REMATCH[1] >= $2)) && return
	done
	return 1
}

# find_qemu ARCH VERSION is has_qemu, but installs what it lacks. If the system's package is too
# old, as Debian 12's may be, it takes the static program from Debian 13's, without changing the
# machine's sources.
find_qemu() {
	has_qemu "$@" && return
	command -v "qemu-$1" >/dev/null || apt_install qemu-user
	has_qemu "$@" && return
	local dir mirror
	mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' | sed -n '\|/debian/$|p' | sed -n 1p)
	[[ $mirror ]] || fail "install qemu-$1, version $2 or later"
	dir=$(mktemp -d)
	mkdir -p "$dir/lists/partial" "$cache"
	echo "deb $mirror trixie main" >"$dir/sources.list"
	local apt=(apt-get -qq -o "Dir::Etc::SourceList=$dir/sources.list" -o Dir::Etc::SourceParts=-
		-o "Dir::State::Lists=$dir/lists" -o "Dir::Cache=$dir")
	chmod a+rx "$dir"
	"${apt[@]}" update
	(cd "$dir/lists/partial" && "${apt[@]}" download qemu-user)
	dpkg-deb --fsys-tarfile "$dir"/lists/partial/qemu-user*.deb | tar --extract --directory="$dir" "./usr/bin/qemu-$1"
	mv "$dir/usr/bin/qemu-$1" "$qemu"
	rm -r "$dir"
}

# copy_tree FOLDER copies the work tree there, without what git ignores.
copy_tree() {
	mkdir -p "$1"
	git ls-files -z --cached --others --exclude-standard |
		tar --create --null --files-from=- --ignore-failed-read | tar --extract --directory="$1"
}
