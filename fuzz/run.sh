#!/usr/bin/env bash
# `fuzz/run.sh TARGET [SECONDS]` fuzzes one target, starting from the lines of `seeds/TARGET.txt`.
# Needs cargo-fuzz, which without a sanitizer runs on stable Rust.
set -euo pipefail
cd "$(dirname "$0")"
target=$1

mkdir -p "corpus/$target"
number=0
while IFS= read -r seed; do
    number=$((number + 1))
    # A tab stands for the NUL between a pattern and its haystack.
    printf '%s' "$seed" | tr '\t' '\0' >"corpus/$target/seed-$number"
done <"seeds/$target.txt"

# Tables are loaded by leaking them, so memory grows through a run.
exec cargo fuzz run --fuzz-dir . --sanitizer none "$target" -- \
    -max_total_time="${2:-600}" -max_len=300 -rss_limit_mb=8192 -timeout=20
