//! `dfa!` and `lexer!`.

use kleene_automata::alphabet::Domain;
use kleene_automata::arena::Arena;
use kleene_automata::context::Context;
use kleene_automata::dfa::MinimalDfa;
use kleene_automata::error::{Error, Result};
use kleene_automata::expr::{Expr, Form, Text};
use kleene_automata::intern::Memo;
use kleene_automata::options::Options;
use kleene_automata::syntax::pattern::Source;
use kleene_automata::work::Work;
use kleene_engines::plan::{ByTarget, DfaPlan, LexerPlan};
use kleene_engines::tables::{DfaTables, LexerTables};
use kleene_languages::language;
use kleene_languages::lexer::{self, Rule};

/// Compiles a language for whole-string matching.
pub fn compile_dfa<'a>(
    expr: &Expr,
    options: &Options,
    arena: &'a Arena,
) -> Result<ByTarget<DfaTables<'a>>> {
    let here = |error: Error| error.or_at(expr.origin);
    let cx = &mut Context::over(domain([expr], options)?, options);
    let tree = language::tree(cx, expr)?;
    let nfa = language::closed_nfa(cx, &tree).map_err(here)?;
    let minimal = MinimalDfa::new(cx, &nfa).map_err(here)?;
    charge_for_table(cx, &minimal).map_err(here)?;
    let plan = DfaPlan::new(cx, &tree, minimal);
    Ok(DfaTables::write(&plan, arena))
}

/// Compiles a lexer's rules, of which the earlier wins a tie.
pub fn compile_lexer<'a>(
    rules: &[Rule],
    options: &Options,
    arena: &'a Arena,
) -> std::result::Result<ByTarget<LexerTables<'a>>, Vec<Error>> {
    let domain =
        domain(rules.iter().map(|rule| &rule.language), options).map_err(|error| vec![error])?;
    let cx = &mut Context::over(domain, options);
    let minimal = lexer::minimal_dfa(cx, rules)?;
    charge_for_table(cx, &minimal).map_err(|error| vec![error])?;
    let plan = LexerPlan::new(cx, minimal, rules.len());
    Ok(LexerTables::write(&plan, arena))
}

/// A table of tens of megabytes would cost rustc more than building it cost us.
fn charge_for_table(cx: &mut Context, minimal: &MinimalDfa) -> Result<()> {
    cx.work.spend(minimal.dfa.next.len().saturating_mul(8))
}

/// Characters wherever they will do, because automata over them are far smaller.
fn domain<'a>(exprs: impl IntoIterator<Item = &'a Expr>, options: &Options) -> Result<Domain> {
    let (leaves, work) = (&mut Memo::default(), &mut Work::new(options.max_work));
    for expr in exprs.into_iter().flat_map(Expr::walk) {
        if !options.bytes {
            expr.expect_str()?;
            continue;
        }
        let needs_bytes = match &expr.form {
            // Only `(?-u)` lets a `str` pattern match invalid UTF-8.
            Form::Pattern(text @ Text::Str(pattern)) => {
                pattern.contains('-')
                    && Source::new(text).parse_sharing(false, expr.origin, leaves, work).is_err()
            }
            Form::Complement(_) | Form::Reverse(_) => true,
            _ => expr.is_byte_string(),
        };
        if needs_bytes {
            return Ok(Domain::Bytes);
        }
    }
    Ok(Domain::Chars)
}
