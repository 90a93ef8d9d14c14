# `cross_cargo TARGET COMMAND ARGUMENT..` runs Cargo for another target: with rustup's copy of the target
# if it is installed, and otherwise with Debian's toolchain, which has the source to build it from.
cross_cargo() {
    local target=$1 command=$2 library=core
    shift 2
    [[ $target != *-linux-* ]] || library=std
    if rustup target list --installed 2>/dev/null | grep -qx "$target"; then
        cargo "$command" --target "$target" "$@"
    else
        PATH=/usr/bin:$PATH RUSTC_BOOTSTRAP=1 /usr/bin/cargo "$command" --target "$target" \
            -Zbuild-std="${LIBRARY:-$library}" "$@"
    fi
}
