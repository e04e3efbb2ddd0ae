#!/usr/bin/env bash
# Uses popflow as a user would, with a module stage, on any system that has bash. Writes the version
# ids to FOLDER/versions.txt, so that systems can be compared.
#
#   try-commands.sh FOLDER COMMAND...     where COMMAND... starts popflow
#
# With WITHOUT_MODULES=1, the module stage is left out.
set -euo pipefail
sample="$(cd "$(dirname "$0")/.." && pwd)/data/raw/sample/maddison.csv"
mkdir "$1"
cd "$1"
shift
command=("$@")
popflow() { "${command[@]}" "$@"; }

# Expects popflow to exit with 1, and to print the given words.
fails_with() {
  local words="$1" code=0
  shift
  popflow "$@" > failure.log 2>&1 || code=$?
  cat failure.log
  [ $code -eq 1 ] && grep -q "$words" failure.log
}

popflow init
# The starter's input becomes a file that can be changed.
cp "$sample" data/raw/own.csv
sed -i.bak 's|sample/maddison.csv|own.csv|' pipelines/study.yaml
if [ -n "${WITHOUT_MODULES:-}" ]; then sed -i.bak '/^  doubling:/,$ d' pipelines/study.yaml; fi
popflow run sample study
table=data/out/study/latest/data/population.csv
cp $table first.csv
sed -i.bak '$ s/$/1/' data/raw/own.csv
popflow run study
if cmp -s $table first.csv; then exit 1; fi
popflow verify
fails_with revised diff study@previous study@latest
ls -d data/out/*/???????????? > versions.txt

popflow pin study@previous
cmp $table first.csv
popflow pin study --release
popflow run study
echo edited > $table
fails_with changed verify study
popflow run study
popflow gc --keep 0
ls -d data/out/study/???????????? | wc -l | grep -qw 1
popflow verify

# A second command finds the lock taken, and says by which.
# The first is a fetch from a server on loopback that keeps it waiting until the file "go" exists.
cat > server.cjs << 'END'
const { existsSync, writeFileSync } = require('node:fs');
const server = require('node:http').createServer(() => writeFileSync('started', ''));
server.listen(0, '127.0.0.1', () => writeFileSync('port', String(server.address().port)));
setInterval(() => (existsSync('go') || process.uptime() > 300) && process.exit(), 100);
END
node server.cjs &
while [ ! -s port ] && kill -0 $!; do sleep 0.2; done
export no_proxy=127.0.0.1
fetch=(fetch curves --mirror "http://127.0.0.1:$(cat port)" --retries 0 --timeout 300)
popflow "${fetch[@]}" > first-fetch.log 2>&1 &
while [ ! -e started ] && kill -0 $!; do sleep 0.2; done
fails_with '"popflow fetch".*holds the lock' "${fetch[@]}" --lock-wait 0
touch go
wait
