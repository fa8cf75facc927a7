#!/usr/bin/env bash
# Installs the committed package from a git URL, a wheel and a source distribution, each into a fresh
# environment outside the checkout, and runs it there. The three builds share a target folder.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target} PIP_DISABLE_PIP_VERSION_CHECK=1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp "$root"/examples/data/camera_8x8.npy "$root"/crates/ad-python/tests/data/hessian_water.npy .

try() {
    python3 -m venv --clear user
    user/bin/pip install --quiet --no-cache-dir "$1"
    user/bin/python -W ignore -c '
import numpy as np, algdiv
assert algdiv.discover(np.load("camera_8x8.npy")).model.name == "dct2 8x8"
assert sorted(block.size for block in algdiv.blocks(np.load("hessian_water.npy"), sites=3)) == [1, 2, 3, 3]'
    user/bin/algdiv group D4 > /dev/null
    echo "installs and runs: $1"
}

python3 -m venv tools
tools/bin/pip install --quiet maturin
tools/bin/pip wheel --quiet --no-deps --wheel-dir dist "$root/crates/ad-python"
tools/bin/maturin sdist --manifest-path "$root/crates/ad-python/Cargo.toml" --out dist
try dist/*.whl
try dist/*.tar.gz
try "git+file://$root#subdirectory=crates/ad-python"
