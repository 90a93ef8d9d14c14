# `cross_cargo TARGET COMMAND..` runs Cargo for a bare-metal target: with rustup's copy of the target if
# it is installed, and otherwise with Debian's toolchain, which has the source to build `core` from.
cross_cargo() {
    local target=$1
    shift
    if rustup target list --installed 2>/dev/null | grep -qx "$target"; then
        cargo "$@" --target "$target"
    else
        PATH=/usr/bin:$PATH RUSTC_BOOTSTRAP=1 /usr/bin/cargo "$@" --target "$target" -Zbuild-std=core
    fi
}
