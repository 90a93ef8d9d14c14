//! Takes the pattern of a `regex!` or a `captures!` through the stages.

use crate::plan::{ByTarget, SearchPlan};
use crate::search::{Automata, Pattern};
use crate::tables::SearchTables;
use kleene_automata::arena::Arena;
use kleene_automata::context::Context;
use kleene_automata::error::{Error, Result};
use kleene_automata::expr::Expr;
use kleene_automata::groups::GroupInfo;
use kleene_automata::limits::Limit;
use kleene_automata::options::Options;
use kleene_automata::syntax::compose::compose;

/// What `regex!` emits.
pub struct CompiledRegex<'a> {
    /// The one pattern that the expression spells out.
    pub pattern: String,
    /// Its groups.
    pub groups: GroupInfo,
    /// Its engines.
    pub tables: ByTarget<SearchTables<'a>>,
}

/// Compiles a pattern for search.
pub fn compile_regex<'a>(
    expr: &Expr,
    options: &Options,
    arena: &'a Arena,
) -> Result<CompiledRegex<'a>> {
    let here = |error: Error| error.or_at(expr.origin);
    let cx = &mut Context::new(options);
    let (source, parsed) = compose(expr, options.bytes, &mut cx.work).map_err(here)?;
    let groups = GroupInfo::new(&parsed);
    let pattern = Pattern::new(cx, &parsed.hir, groups.names.len()).map_err(here)?;
    let plans = SearchPlan::for_each_target(&mut Automata::new(cx, &pattern));
    let tables = SearchTables::write(&pattern, &plans, arena);
    check_stack(&tables.large, options).and(check_stack(&tables.small, options)).map_err(here)?;
    Ok(CompiledRegex { pattern: source.text, groups, tables })
}

fn check_stack(SearchTables { search, .. }: &SearchTables, options: &Options) -> Result<()> {
    let needed = 8 * search.span_scratch_words().max(search.group_scratch_words());
    if needed > options.max_stack {
        return Err(Limit::Stack { needed, allowed: options.max_stack }.into());
    }
    Ok(())
}
