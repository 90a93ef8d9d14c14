//! The groups of a lexer's rules, which are found once its DFA has told the rule and the end of a token.

use super::compiler::Compiler;
use super::search::{Scope, Template};
use crate::search::ArmPrograms;
use crate::tables::{SearchTables, SharedProgram};
use kleene_automata::context::Context;
use kleene_automata::error::{Error, Result};
use kleene_automata::options::Anchors;
use kleene_automata::syntax::look_around::{self, AroundKind};
use regex_syntax::hir::{Hir, HirKind};

/// What finds the groups of some rules.
pub struct TokenGroups<'a> {
    /// For each, its engines, and whether those must see the text around the token.
    pub rules: Vec<(SearchTables<'a>, bool)>,
    /// For size, one program may stand in for all the engines that need not.
    pub shared: Option<SharedProgram<'a>>,
}

impl TokenGroups<'_> {
    /// A cost of each rule's engines, which is nothing where the shared program stands in for them.
    pub fn costs(&self, cost: fn(&SearchTables) -> usize) -> impl Iterator<Item = usize> {
        self.rules.iter().map(
            move |(tables, is_in_text)| {
                if self.shared.is_some() && !is_in_text { 0 } else { cost(tables) }
            },
        )
    }

    /// The bytes in all the arrays that are linked.
    pub fn table_bytes(&self) -> usize {
        self.shared.as_ref().map_or(0, SharedProgram::table_bytes)
            + self.costs(|tables| tables.group_bytes()).sum::<usize>()
    }
}

impl<'a> Compiler<'_, 'a> {
    /// Each rule comes with the numbers of the groups that it keeps, which ascend.
    pub fn token_groups(self, rules: &[(Template, Vec<u32>)]) -> Result<TokenGroups<'a>> {
        let anchors = self.options.anchors.unwrap_or(Anchors::Token);
        let (mut compiled, mut alone) = (Vec::new(), Vec::new());
        for (template, kept) in rules {
            let template = template.with_hir(without_outer_assertions(&template.hir));
            let (looks_around, has_anchors) =
                (look_around::occurs_in(&template.hir), has_bare_anchor(&template.hir));
            if looks_around && has_anchors && anchors == Anchors::Token {
                let message = "in a rule with fields, an anchor beside look-around or an atomic group must see the \
                    whole text, unless it is at one end of the rule\nadd the option `anchors = text`";
                return Err(Error::at(template.origin, message));
            }
            let is_in_text = looks_around || (has_anchors && anchors == Anchors::Text);
            let scope = if is_in_text { Scope::InText } else { Scope::Known };
            compiled.push((template.compile(kept, scope, self)?, is_in_text));
            alone.extend((!is_in_text).then_some((template.hir, kept)));
        }
        let arms = Vec::from_iter(alone.iter().map(|(hir, kept)| (hir, (*kept).clone())));
        let programs =
            (self.profile.is_for_size() && !arms.is_empty() && self.options.max_states != Some(0))
                .then(|| ArmPrograms::of_tokens(&mut Context::new(self.options), &arms))
                .flatten();
        let shared =
            programs.map(|programs| SharedProgram::write(&programs, self.profile, self.arena));
        Ok(TokenGroups { rules: compiled, shared })
    }
}

/// A token's two ends are known, so an assertion at one of them cannot change its groups, unless it has one itself.
fn without_outer_assertions(rule: &Hir) -> Hir {
    let HirKind::Concat(parts) = rule.kind() else { return rule.clone() };
    let is_assertion = |part: &&Hir| match part.kind() {
        HirKind::Look(_) => true,
        HirKind::Capture(group) => look_around::unwrap(group)
            .is_some_and(|(kind, body)| kind != AroundKind::Atomic && !has_named_group(body)),
        _ => false,
    };
    let parts = &parts[parts.iter().take_while(is_assertion).count()..];
    Hir::concat(parts[..parts.len() - parts.iter().rev().take_while(is_assertion).count()].to_vec())
}

fn has_named_group(hir: &Hir) -> bool {
    any_part(
        hir,
        true,
        |kind| matches!(kind, HirKind::Capture(group) if group.name.is_some() && look_around::unwrap(group).is_none()),
    )
}

/// Whether it has an anchor or a word boundary outside any look-around or atomic group.
fn has_bare_anchor(hir: &Hir) -> bool {
    any_part(hir, false, |kind| matches!(kind, HirKind::Look(_)))
}

fn any_part(hir: &Hir, enters_look_around: bool, is_wanted: fn(&HirKind) -> bool) -> bool {
    let mut pending = vec![hir];
    while let Some(kind) = pending.pop().map(Hir::kind) {
        match kind {
            _ if is_wanted(kind) => return true,
            HirKind::Capture(group)
                if !enters_look_around && look_around::unwrap(group).is_some() => {}
            _ => pending.extend(kind.subs()),
        }
    }
    false
}
