//! Everything that `regex_set!` emits.

use super::arrays::{size, transitions};
use super::search::SearchTables;
use super::search_dfa::by_context;
use super::{looks, prefilter, symbols};
use crate::arena::Arena;
use crate::plan::{Profile, SetPlan};
use crate::search::set::{LinkedDfa, Pass};
use crate::tuning::sets::ROW_CELLS;
use kleene_automata::dfa::{DEAD, Move};
use kleene_automata::id::{DfaState, ReportId, RuleId};
use kleene_automata::sort::sort_by;
use kleene_format::set::{self as format, Report};
use kleene_format::symbols::Symbols;
use kleene_format::vectors::Vectors;

/// What `regex_set!` emits for one kind of target.
#[derive(Clone)]
pub struct SetTables<'a> {
    /// The DFAs that each look for many patterns at once.
    pub passes: Vec<format::Pass<'a>>,
    /// The engines of single patterns, of which only the one for the end is used.
    pub members: Vec<SearchTables<'a>>,
    /// The patterns of the first members, which are in no pass.
    pub alone: Vec<RuleId>,
}

/// The order of the states.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum StateOrder {
    Dead,
    Idle,
    Ordinary,
    WithReports,
    WithRecord,
}

impl<'a> SetTables<'a> {
    /// `members` are in the plan's order.
    pub(crate) fn write(
        plan: &SetPlan,
        (members, profile): (Vec<SearchTables<'a>>, Profile),
        arena: &'a Arena,
    ) -> Self {
        let mut passes = Vec::new();
        let mut next_member = plan.alone.len()..;
        for (pass, filter) in &plan.passes {
            let (symbols, columns) = symbols::write(&pass.union.alphabet, profile, arena);
            let members =
                pass.sought.iter().map(|one| one.key.as_ref().and_then(|_| next_member.next()));
            let kinds = match pass.union.nfa.looks.is_empty() {
                true => &[],
                false => looks::kinds(&pass.union.alphabet, &columns, arena),
            };
            let writer =
                PassWriter { pass, members: members.collect::<Vec<_>>(), columns, kinds, arena };
            let symbols = symbols::for_profile(symbols, profile);
            let prefilter = filter.as_ref().filter(|_| !profile.is_compact());
            passes.push(format::Pass {
                prefilter: prefilter.map(|filter| prefilter::write(filter, arena)),
                ..writer.write(symbols, if profile.is_for_size() { 0 } else { ROW_CELLS })
            });
        }
        Self { passes, members, alone: plan.alone.clone() }
    }

    /// The bytes in all the arrays that are of use with these vectors.
    pub fn table_bytes(&self, vectors: Vectors) -> usize {
        let passes = self.passes.iter().map(|pass| size(&pass.usable_by(vectors)));
        passes.chain(self.members.iter().map(|member| member.table_bytes(vectors))).sum()
    }
}

struct PassWriter<'a, 'p> {
    pass: &'p Pass,
    /// For each rule.
    members: Vec<Option<usize>>,
    columns: Vec<usize>,
    kinds: &'a [u8],
    arena: &'a Arena,
}

impl<'a> PassWriter<'a, '_> {
    fn write(&self, symbols: Symbols<'a>, row_cells: usize) -> format::Pass<'a> {
        let (dfa, stride) = (&self.pass.dfa, self.columns.len());
        let (mut ranks, mut sizes, mut firsts) =
            (Vec::new(), Vec::new(), [0; StateOrder::WithRecord as usize + 2]);
        for (number, state) in dfa.states.iter().enumerate() {
            let record =
                format::Pass::RECORD_HEAD + 2 * dfa.moves_from(DfaState::new(number)).len();
            let rank = match state.report {
                _ if number == DEAD.index() => StateOrder::Dead,
                _ if number * stride >= row_cells && record < stride && !state.is_idle => {
                    StateOrder::WithRecord
                }
                Some(_) => StateOrder::WithReports,
                None if state.is_idle => StateOrder::Idle,
                None => StateOrder::Ordinary,
            };
            let size = if rank == StateOrder::WithRecord { record } else { stride };
            firsts[rank as usize + 1] += size;
            ranks.push(rank);
            sizes.push(size);
        }
        for rank in 1..firsts.len() {
            firsts[rank] += firsts[rank - 1];
        }
        let (mut free, mut values) = (firsts, Vec::new());
        for (&rank, size) in ranks.iter().zip(sizes) {
            values.push(free[rank as usize] as u32);
            free[rank as usize] += size;
        }
        let [_, _, first_ordinary, first_eventful, first_record, first_report] = firsts;
        let table = self.table(dfa, &values, first_record, first_report);
        let starts =
            by_context(dfa.starts.iter().map(|start| values[start.index()]), &self.columns);
        format::Pass {
            symbols,
            prefilter: None,
            table: transitions(&table, &starts, self.arena),
            first_ordinary,
            first_eventful,
            first_record,
            kinds: self.kinds,
            patterns: self.pass.sought.len(),
            min_len: self.pass.union.min_len,
        }
    }

    /// `values` has the index of each state.
    fn table(
        &self,
        dfa: &LinkedDfa,
        values: &[u32],
        first_record: usize,
        first_report: usize,
    ) -> Vec<u32> {
        let index = |report: Option<ReportId>| {
            report.map_or(0, |id| first_report + Report::SIZE * id.index())
        };
        let (mut table, edge) = (vec![0; first_report], self.columns.len() - 1);
        let (mut differences, mut moves) = (Vec::new(), Vec::new());
        for (number, state) in dfa.states.iter().enumerate().skip(1) {
            let (at, mut link) = (values[number] as usize, state.link);
            differences.push(DfaState::new(number));
            while at < first_record && values[link.index()] as usize >= first_record {
                differences.push(link);
                link = dfa.states[link.index()].link;
            }
            while let Some(differing) = differences.pop() {
                let placed = |live: &Move| {
                    [self.columns[live.column as usize] as u32, values[live.to.index()]]
                };
                moves.extend(dfa.moves_from(differing).iter().map(placed));
            }
            let (link, reports) = (values[link.index()], index(state.report) as u32);
            if at < first_record {
                table.copy_within(link as usize..link as usize + edge, at);
                for &[column, next] in &moves {
                    table[at + column as usize] = next;
                }
                table[at + edge] = reports;
            } else {
                sort_by(&mut moves, |pair| pair[0].into());
                let (head, rest) = table[at..].split_at_mut(format::Pass::RECORD_HEAD);
                head.copy_from_slice(&[reports, link, moves.len() as u32]);
                rest[..2 * moves.len()].copy_from_slice(moves.as_flattened());
            }
            moves.clear();
        }
        for found in &dfa.reports {
            let (pattern, member) = (
                self.pass.sought[found.rule.index()].pattern.index(),
                self.members[found.rule.index()],
            );
            table.extend(
                Report { pattern, member, kinds: found.kinds.into(), next: index(found.next) }
                    .pack(),
            );
        }
        table
    }
}
