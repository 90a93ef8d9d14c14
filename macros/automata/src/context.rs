//! What every stage of one compilation shares.

use crate::alphabet::{Domain, Sets};
use crate::flag_setting::FlagSetting;
use crate::intern::Memo;
use crate::options::Options;
use crate::work::Work;
use regex_syntax::hir::Hir;

pub struct Context<'a> {
    pub options: &'a Options,
    domain: Domain,
    pub sets: Sets,
    /// The classes and other leaves that the patterns so far have had.
    pub leaves: Memo<Hir>,
    /// The setting of the `flags` around the expression at hand.
    pub flags: FlagSetting,
    pub work: Work,
}

impl<'a> Context<'a> {
    /// A context over bytes or characters, as the options say.
    pub fn new(options: &'a Options) -> Self {
        Self::over(if options.bytes { Domain::Bytes } else { Domain::Chars }, options)
    }

    /// A context in which the option `max_states`, if it is given, bounds each product too.
    pub fn for_proof(options: &'a Options) -> Self {
        let mut cx = Self::new(options);
        cx.work.max_product = options.max_states.unwrap_or(usize::MAX);
        cx
    }

    pub fn over(domain: Domain, options: &'a Options) -> Self {
        Self {
            options,
            domain,
            sets: Sets::default(),
            leaves: Memo::default(),
            flags: FlagSetting::default(),
            work: Work::new(options.max_work),
        }
    }

    /// Runs something that only leads to a warning, a better message or a quicker proof. It has a budget
    /// of its own, so it cannot bring a build to its limit.
    pub fn aside<T, E>(&mut self, task: impl FnOnce(&mut Self) -> Result<T, E>) -> Option<T> {
        let mut share = Work::new(self.options.max_work / 4);
        share.max_product = self.work.max_product;
        let work = std::mem::replace(&mut self.work, share);
        let result = task(self);
        self.work = work;
        result.ok()
    }

    /// Runs `task` on what is inside `flags(setting, ..)`.
    pub fn inside<T>(&mut self, setting: FlagSetting, task: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.flags;
        self.flags = outer.then(setting);
        let result = task(self);
        self.flags = outer;
        result
    }

    /// What the user's language is over. A stage that may work over other symbols is given those.
    pub fn domain(&self) -> Domain {
        self.domain
    }
}
