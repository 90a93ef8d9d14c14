//! How a plan chooses.

use kleene_automata::engine::{Engine, Role};

/// The format's `by_target!` says which targets are which.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    Large,
    Small,
}

/// Something for each kind of target. A macro cannot tell which it is building for, so it emits both.
#[derive(Clone, Copy, Debug)]
pub struct ByTarget<T> {
    /// For a target with room for speed tables and vector code.
    pub large: T,
    /// For a microcontroller.
    pub small: T,
}

/// The first engine for `role` that `build` can make. One that is `forced` is tried before the others.
pub(super) fn first<T>(
    role: Role,
    forced: &[Engine],
    build: &mut dyn FnMut(Engine) -> Option<T>,
) -> Option<T> {
    for is_forced in [true, false] {
        for engine in role.engines() {
            if forced.contains(engine) == is_forced
                && let Some(built) = build(*engine)
            {
                return Some(built);
            }
        }
    }
    None
}
