//! How a plan chooses an engine, and how a test or a benchmark changes that choice.

use crate::engine::{Engine, Role};

/// Changes to the order in which a plan tries engines. No macro makes any.
#[derive(Clone, Copy, Debug, Default)]
pub struct Overrides<'a> {
    /// Engines to use wherever they can do the job at all, even where they would not pay.
    pub forced: &'a [Engine],
    /// Engines to pass over, so that a benchmark can measure what each of them saves.
    pub disabled: &'a [Engine],
}

impl Overrides<'_> {
    pub(crate) fn forces(self, engine: Engine) -> bool {
        self.forced.contains(&engine)
    }

    pub(crate) fn allows(self, engine: Engine) -> bool {
        !self.disabled.contains(&engine)
    }

    /// The first engine for `role` that `build` can make. One that is forced is tried before the others.
    pub(crate) fn first<T>(
        self,
        role: Role,
        build: &mut dyn FnMut(Engine) -> Option<T>,
    ) -> Option<T> {
        let allowed = || role.engines().iter().copied().filter(|&engine| self.allows(engine));
        let forced = allowed().filter(|&engine| self.forces(engine));
        forced.chain(allowed().filter(|&engine| !self.forces(engine))).find_map(build)
    }
}
