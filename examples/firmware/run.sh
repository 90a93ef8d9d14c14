#!/usr/bin/env bash
# Builds the firmware for a Cortex-M3, runs it under QEMU, checks it, and prints what each matcher costs.
#
# Needs qemu-system-arm, binutils-arm-none-eabi and re2c, and either `rustup target add thumbv7m-none-eabi`
# or Debian's rustc-web, cargo-web and rust-web-src.
set -euo pipefail
cd "$(dirname "$0")"
source ./cross.sh

target=thumbv7m-none-eabi
images=target/$target/release
fail() { echo "FAILED: $*" >&2; exit 1; }
build() { cross_cargo $target build --quiet --release --features peers --bin "$1"; }
emulate() {
    timeout 60 qemu-system-arm -cpu cortex-m3 -machine lm3s6965evb -display none -monitor none -serial none -nic none \
        -chardev stdio,id=console -semihosting-config enable=on,target=native,chardev=console \
        -kernel "$images/$1" "${@:2}" </dev/null 2> >(grep -v 'Timer with period zero\|has no peer' >&2)
}
panic_symbols() { arm-none-eabi-nm --demangle "$images/$1" | grep -E 'panic|core::fmt|rust_begin_unwind' || true; }

mkdir -p target
re2c --lang rust --no-generation-date peer.re -o target/peer.rs
build modem
emulate modem | diff expected.txt - || fail "the modem's output differs"
[ -z "$(panic_symbols modem)" ] || fail "the modem links panic or formatting code: $(panic_symbols modem)"
arm-none-eabi-size "$images/modem" | awk 'NR == 2 { printf "The modem ran correctly, in %d bytes of flash and %d of static RAM.\n\n", $1 + $2, $2 + $3 }'

# With one instruction to a block, QEMU's trace has a line for each that is executed.
if qemu-system-arm -help | grep -q one-insn-per-tb; then single=(-accel tcg,one-insn-per-tb=on); else single=(-singlestep); fi

# Sets flash, ram, answer, stack and steps, for the image as it was last built.
measure() {
    read -r flash ram < <(arm-none-eabi-size "$images/probe" | awk 'NR == 2 { print $1 + $2, $2 + $3 }')
    read -r answer stack < <(emulate probe "${single[@]}" -d exec,nochain -D target/trace; echo)
    steps=$(wc -l <target/trace)
}

(unset PROBE; build probe)
measure
bare_flash=$flash bare_ram=$ram bare_steps=$steps

echo '| Probe | Flash | Static RAM | Stack | Instructions a byte |'
echo '| --- | ---: | ---: | ---: | ---: |'
declare -A cost
# Each probe, the answer that it must give, and whether it reads all of the input's thousand bytes.
while read -r probe expected reads; do
    PROBE=$probe build probe
    measure
    cost[$probe]=$((flash - bare_flash))
    [ "$answer" = "$expected" ] || fail "$probe answered $answer, not $expected"
    [ "$ram" = "$bare_ram" ] || fail "$probe takes static RAM"
    [[ $probe = *-nom || -z "$(panic_symbols probe)" ]] || fail "$probe links panic or formatting code: $(panic_symbols probe)"
    per_byte=$([ "$reads" = 0 ] || echo $(((steps - bare_steps + 500) / 1000)))
    echo "| $probe | ${cost[$probe]} | $((ram - bare_ram)) | $stack | $per_byte |"
done <<'PROBES'
ipv4 0 0
re2c-ipv4 0 0
ipv4-twice 1 0
dfa 1 1
re2c-dfa 1 1
dfa-unicode 1 1
dfa-look-ahead 1 1
run 1 1
lexer 4 1
lexer-look-around 2 1
is-match 1 1
find 1000 1
find-unicode 1000 1
find-bytes 2 0
find-look-around 997 1
captures 997 1
set 2 1
switch 997 1
record 998 1
record-bytes 998 1
reply-stream 73 1
reply-search 6 1
nfa-find 1000 1
nfa-captures 997 1
reply-kleene 73 1
reply-hand 73 1
reply-nom 73 1
reply-re2c 73 1
position-kleene 12 1
position-hand 12 1
position-nom 12 1
position-re2c 12 1
PROBES

# Each parser, and the lines in its input.
for parser in reply:79 position:19; do
    PROBE=${parser%:*}-agreed build probe
    read -r answer _ < <(emulate probe; echo)
    [ "$answer" = "${parser#*:}" ] || fail "the four parsers of a ${parser%:*} agree on only $answer lines"
done

((cost[ipv4] <= 400)) || fail "the IPv4 matcher takes more than 400 bytes"
((cost[ipv4-twice] - cost[ipv4] < 256)) || fail "a second use of a const adds a second table"
((cost[is-match] < 1024 && cost[find-unicode] > 4096)) || fail "only a Unicode pattern should link Unicode data"
PROBE=control build probe
[ -n "$(panic_symbols probe)" ] || fail "the search for panics missed the one in the control"
