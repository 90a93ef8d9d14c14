//! `regex!`, `regex_set!`, and the macros that take groups out of a match.

use super::compiler::Compiler;
use crate::engine::Engine;
use crate::overrides::Overrides;
use crate::plan::{Job, SearchPlan, SetPlan};
use crate::search::set::SetPatterns;
use crate::search::{Automata, Pattern};
use crate::tables::{SearchTables, SetTables};
use kleene_automata::context::Context;
use kleene_automata::error::{Error, Result, is_enough};
use kleene_automata::expr::Expr;
use kleene_automata::groups::GroupInfo;
use kleene_automata::id::Origin;
use kleene_automata::numeral::Numeral;
use kleene_automata::options::Options;
use kleene_automata::sort::as_set;
use kleene_automata::syntax::compose::compose;
use kleene_automata::syntax::pattern::Reported;
use kleene_automata::work::Work;
use regex_syntax::hir::{Hir, Look};

/// What `regex!` emits.
pub struct CompiledRegex<'a> {
    /// The one pattern that the expression spells out.
    pub pattern: String,
    /// Its groups.
    pub groups: GroupInfo,
    /// Its engines.
    pub tables: SearchTables<'a>,
}

/// A pattern that has been read for its named groups, as `record!` and `switch!` need.
pub struct Template {
    /// All its groups.
    pub groups: GroupInfo,
    pub(super) hir: Hir,
    pub(super) origin: Origin,
}

/// Where a [`Template`] is matched.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    /// Anywhere in a haystack.
    Anywhere,
    /// Against the whole text.
    Whole,
    /// Against a whole text that is known to match, so only its groups are wanted.
    Known,
    /// Likewise against a known part of a text, all of which its assertions see.
    InText,
}

impl Template {
    /// Parses the pattern that `expr` spells out.
    pub fn new(expr: &Expr, reported: Reported, options: &Options) -> Result<Self> {
        let cx = &mut Context::new(options);
        let (_, parsed) = compose(expr, options.bytes, reported, &mut cx.leaves, &mut cx.work)
            .map_err(|error| error.or_at(expr.origin))?;
        Ok(Self { groups: GroupInfo::new(&parsed), hir: parsed.hir, origin: expr.origin })
    }

    /// The same groups, in a pattern that has been simplified.
    pub(super) fn with_hir(&self, hir: Hir) -> Self {
        Self { groups: self.groups.clone(), hir, origin: self.origin }
    }

    /// What a group looks like, if that is a number which is not decimal. Group 0 is the whole pattern.
    pub fn numeral(&self, group: usize) -> Option<Numeral> {
        Numeral::of_group(&self.hir, group)
    }

    /// The numbers of its named groups, in order.
    pub fn named(&self) -> Vec<u32> {
        let numbers = self.groups.fields.iter().flat_map(|field| &field.numbers);
        let mut numbers = Vec::from_iter(numbers.map(|&number| number as u32));
        as_set(&mut numbers);
        numbers
    }

    /// Engines that know just the groups with these `numbers`, which ascend, and number them from 1.
    pub fn compile<'a>(
        &self,
        numbers: &[u32],
        scope: Scope,
        compiler: Compiler<'_, 'a>,
    ) -> Result<SearchTables<'a>> {
        let (cx, mut hir) = (&mut Context::new(compiler.options), self.hir.clone());
        if matches!(scope, Scope::Whole | Scope::Known) {
            hir = Hir::concat(vec![Hir::look(Look::Start), hir, Hir::look(Look::End)]);
        }
        let (job, compiler) = match scope {
            Scope::Anywhere | Scope::Whole => (Job::Fields, compiler),
            Scope::Known => (Job::Tag, compiler),
            // No other engine can be told where its match must end.
            Scope::InText => (
                Job::Tag,
                compiler.with(Overrides { forced: &[Engine::GroupsByPikeVm], disabled: &[] }),
            ),
        };
        (Pattern::new(cx, &hir, numbers).map(|pattern| compiler.search(cx, &pattern, job)))
            .map_err(|error| error.or_at(self.origin))
    }
}

/// What `regex_set!` emits.
pub struct CompiledSet<'a> {
    /// The pattern that each expression spells out.
    pub patterns: Vec<String>,
    /// Where each of the patterns was written that have an engine of their own.
    pub members: Vec<Origin>,
    /// Their engines.
    pub tables: SetTables<'a>,
}

impl<'a> Compiler<'_, 'a> {
    /// Compiles a pattern for search.
    pub fn regex(self, expr: &Expr) -> Result<CompiledRegex<'a>> {
        let options = self.options;
        let here = |error: Error| error.or_at(expr.origin);
        let cx = &mut Context::new(options);
        let (source, parsed) =
            compose(expr, options.bytes, Reported::All, &mut cx.leaves, &mut cx.work)
                .map_err(here)?;
        let groups = GroupInfo::new(&parsed);
        let numbers = Vec::from_iter(1..groups.names.len() as u32);
        let pattern = Pattern::new(cx, &parsed.hir, &numbers).map_err(here)?;
        let tables = self.search(cx, &pattern, Job::Everything);
        Ok(CompiledRegex { pattern: source.text, groups, tables })
    }

    /// Compiles patterns to be searched for together. The limits hold for each, and not for their sum.
    pub fn set(self, exprs: &[Expr]) -> std::result::Result<CompiledSet<'a>, Vec<Error>> {
        let Self { options, overrides, arena, profile } = self;
        let (cx, mut patterns, mut hirs, mut errors) =
            (&mut Context::new(options), Vec::new(), Vec::new(), Vec::new());
        for expr in exprs {
            let work = &mut Work::new(options.max_work);
            match compose(expr, options.bytes, Reported::None, &mut cx.leaves, work) {
                Ok((source, parsed)) => {
                    patterns.push(source.text);
                    hirs.push(parsed.hir);
                }
                Err(error) => errors.push(error.or_at(expr.origin)),
            }
            if is_enough(&errors) {
                break;
            }
        }
        if !errors.is_empty() {
            return Err(errors);
        }
        let plan =
            SetPlan::new(&mut SetPatterns::new(cx, &hirs).map_err(|error| vec![error])?, overrides);
        let mut members = Vec::new();
        for number in plan.members() {
            let cx = &mut Context::new(options);
            let tables = Pattern::trimmed(cx, &hirs[number.index()])
                .map(|pattern| self.search(cx, &pattern, Job::Test));
            members.push(tables.map_err(|error| vec![error.or_at(exprs[number.index()].origin)])?);
        }
        let tables = SetTables::write(&plan, (members, profile), arena);
        let members = plan.members().iter().map(|number| exprs[number.index()].origin).collect();
        Ok(CompiledSet { patterns, members, tables })
    }

    fn search(self, cx: &mut Context, pattern: &Pattern, job: Job) -> SearchTables<'a> {
        let automata = &mut Automata::new(cx, pattern);
        let plan = SearchPlan::new(automata, job, self.profile, self.overrides);
        SearchTables::write(pattern, &plan, self.arena)
    }
}
