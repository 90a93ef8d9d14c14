//! `dfa!`, `lexer!` and `switch!`.

use super::compiler::Compiler;
use super::search::Template;
use crate::plan::{DfaPlan, LexerPlan, SwitchPlan};
use crate::search::ArmPrograms;
use crate::tables::{DfaTables, SwitchTables, write_lexer};
use kleene_automata::alphabet::Domain;
use kleene_automata::context::Context;
use kleene_automata::dfa::{Dfa, MinimalDfa};
use kleene_automata::error::{Error, Result};
use kleene_automata::expr::{Expr, Form, Text};
use kleene_automata::intern::Memo;
use kleene_automata::options::Options;
use kleene_automata::syntax::pattern::{Reported, Source};
use kleene_automata::work::Work;
use kleene_format::lexer::Lexer;
use kleene_languages::language;
use kleene_languages::lexer::{self, LexerRules, Rule};
use kleene_languages::switch::{self, Arm};

/// What `lexer!` emits.
pub struct CompiledLexer<'a> {
    /// Its tables.
    pub tables: Lexer<'a>,
    /// What compiles, but is probably not what was meant.
    pub warnings: Vec<Error>,
}

impl<'a> Compiler<'_, 'a> {
    /// Compiles a language for whole-string matching.
    pub fn dfa(self, expr: &Expr) -> Result<DfaTables<'a>> {
        let Self { options, overrides, arena, profile } = self;
        let here = |error: Error| error.or_at(expr.origin);
        let cx = &mut Context::over(domain([expr], options)?, options);
        let tree = language::tree(cx, expr)?;
        let nfa = language::closed_nfa(cx, &tree).map_err(here)?;
        let minimal = MinimalDfa::new(cx, &nfa).map_err(here)?;
        charge_for_table(cx, &minimal.dfa).map_err(here)?;
        let plan = DfaPlan::new(cx, minimal, overrides);
        Ok(DfaTables::write(&plan, profile, arena))
    }

    /// Compiles a lexer's rules, of which the earlier wins a tie.
    pub fn lexer(self, rules: &[Rule]) -> std::result::Result<CompiledLexer<'a>, Vec<Error>> {
        let Self { options, overrides, arena, profile } = self;
        let domain = domain(rules.iter().map(|rule| &rule.language), options)
            .map_err(|error| vec![error])?;
        let cx = &mut Context::over(domain, options);
        let LexerRules { dfa, hindsight, mut warnings } = lexer::minimal_dfa(cx, rules)?;
        charge_for_table(cx, dfa.dfa()).map_err(|error| vec![error])?;
        let plan = LexerPlan::new(cx, (dfa, hindsight), rules.len(), overrides);
        warnings.extend(plan.quadratic_rule.map(|rule| quadratic(&rules[rule.index()])));
        Ok(CompiledLexer { tables: write_lexer(&plan, profile, arena), warnings })
    }

    /// Compiles the arms of a `switch!`. Its rules are those before any `_`.
    pub fn switch(self, arms: &[Arm]) -> std::result::Result<SwitchTables<'a>, Vec<Error>> {
        let Self { options, overrides, arena, profile } = self;
        let languages = arms.iter().filter_map(|arm| arm.language.as_ref());
        let domain = domain(languages, options).map_err(|error| vec![error])?;
        // Arms that must cover every string of bytes are held to those that are not UTF-8 too.
        let must_cover = options.bytes && arms.iter().all(|arm| arm.language.is_some());
        let cx = &mut Context::over(if must_cover { Domain::Bytes } else { domain }, options);
        let minimal = switch::minimal_dfa_of(cx, arms)?;
        charge_for_table(cx, &minimal.dfa).map_err(|error| vec![error])?;
        let programs = profile.is_for_size().then(|| arm_programs(arms, options)).flatten();
        let plan = SwitchPlan::new(cx, (minimal, arms.len()), programs, overrides);
        Ok(SwitchTables::write(&plan, profile, arena))
    }
}

/// `None` unless each arm spells out a pattern, and that is proved linear.
fn arm_programs(arms: &[Arm], options: &Options) -> Option<ArmPrograms> {
    let template = |language: &Expr| {
        let is_pattern = language.walk().all(|part| part.form.has_priorities());
        is_pattern.then(|| Template::new(language, Reported::Named, options).ok())?
    };
    let languages = arms.iter().map_while(|arm| arm.language.as_ref());
    let templates: Vec<_> = languages.map(template).collect::<Option<_>>()?;
    let arms = Vec::from_iter(templates.iter().map(|template| (&template.hir, template.named())));
    ArmPrograms::of_switch(&mut Context::new(options), &arms)
}

fn quadratic(Rule { name, language, .. }: &Rule) -> Error {
    let message = format!(
        "lexing may take quadratic time: `{name}` can read ever further and then fail, in more ways at \
         once than a lexer can remember\n\
         bound its repeats, or let it match what it has read so far, as `\"[^\"]*\"?` does"
    );
    Error::at(language.origin, message)
}

/// A table of tens of megabytes would cost rustc more than building it cost us.
fn charge_for_table(cx: &mut Context, dfa: &Dfa) -> Result<()> {
    cx.work.spend(dfa.next.len().saturating_mul(8))
}

/// Characters wherever they will do, because automata over them are far smaller.
fn domain<'a>(exprs: impl IntoIterator<Item = &'a Expr>, options: &Options) -> Result<Domain> {
    let (leaves, work) = (&mut Memo::default(), &mut Work::new(options.max_work));
    for (expr, setting) in exprs.into_iter().flat_map(Expr::walk_with_flags) {
        if !options.bytes {
            expr.expect_str()?;
            continue;
        }
        let needs_bytes = match &expr.form {
            // Only `(?-u)` lets a `str` pattern match invalid UTF-8.
            Form::Pattern(text @ Text::Str(pattern)) => {
                (pattern.contains('-') || setting != Default::default())
                    && Source::new(text, setting)
                        .parse_sharing(false, expr.origin, leaves, work)
                        .is_err()
            }
            Form::Complement(_) | Form::Containing(_) | Form::Reverse(_) => true,
            _ => expr.is_byte_string(),
        };
        if needs_bytes {
            return Ok(Domain::Bytes);
        }
    }
    Ok(Domain::Chars)
}
