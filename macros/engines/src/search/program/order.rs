//! The order in which commands are written. The likeliest to run come first, since only those become code.

use super::command::{ChoiceShares, Command, CommandKind};
use crate::tuning::programs::{COMMANDS_A_PART, LEAST_HEAT, LOOP_PASSES, MOST_PARTS, PASS_RATE};
use kleene_automata::id::CommandId;
use kleene_automata::sort::sort_by;

/// The commands that can be reached.
pub(super) struct CommandGraph<'a> {
    pub(super) commands: &'a [Command],
    /// Each is before those that it leads to, but for loops, and just before its preferred one where it can be.
    pub(super) forwards: Vec<CommandId>,
    /// The place of each in that order.
    pub(super) places: Vec<usize>,
    pub(super) successors: Vec<Vec<CommandId>>,
}

impl<'a> CommandGraph<'a> {
    pub(super) fn new(commands: &'a [Command], entry: CommandId) -> Self {
        let successors = Vec::from_iter(commands.iter().map(Command::successors));
        let (mut is_met, mut forwards) = (vec![false; commands.len()], Vec::new());
        let mut path = vec![(entry, successors[entry.index()].len())];
        is_met[entry.index()] = true;
        while let Some((command, left)) = path.last_mut() {
            let Some(nth) = left.checked_sub(1) else {
                forwards.push(*command);
                path.pop();
                continue;
            };
            *left = nth;
            let next = successors[command.index()][nth];
            if !std::mem::replace(&mut is_met[next.index()], true) {
                path.push((next, successors[next.index()].len()));
            }
        }
        forwards.reverse();
        let mut places = vec![0; commands.len()];
        forwards.iter().enumerate().for_each(|(place, command)| places[command.index()] = place);
        Self { commands, forwards, places, successors }
    }

    /// The commands that are worth emitting and then the others, and how many are of the first kind.
    pub(super) fn by_heat(&self, shares: &[ChoiceShares]) -> (Vec<CommandId>, usize) {
        let mut order = self.forwards.clone();
        if order.len() <= COMMANDS_A_PART {
            return (order, self.forwards.len());
        }
        let heat = self.heat(shares);
        // The entry stays first.
        sort_by(&mut order[1..], |command| (!heat[command.index()].to_bits()).into());
        let warm = order.partition_point(|command| heat[command.index()] >= LEAST_HEAT);
        let hot = warm.clamp(COMMANDS_A_PART, MOST_PARTS * COMMANDS_A_PART);
        let (parts, cold) = order.split_at_mut(hot);
        for part in [parts, cold] {
            sort_by(part, |command| self.places[command.index()] as u64);
        }
        (order, hot)
    }

    /// A guess at how often each command runs. One may be hot because matches pass through it, or because it is
    /// tried and soon fails.
    fn heat(&self, shares: &[ChoiceShares]) -> Vec<f32> {
        let len = self.commands.len();
        let later = |command: CommandId| {
            let all = self.successors[command.index()].iter();
            all.filter(move |next| self.places[next.index()] > self.places[command.index()])
        };
        // The body of a loop leads only back, and so takes no share from the way on.
        let mut leads_on = vec![false; len];
        for &command in self.forwards.iter().rev() {
            leads_on[command.index()] =
                matches!(self.commands[command.index()].kind, CommandKind::Accept)
                    || later(command).any(|next| leads_on[next.index()]);
        }
        let (mut matches, mut tries) = (vec![0.0_f32; len], vec![0.0_f32; len]);
        let (mut ways, mut is_loop) = (vec![None; len], vec![false; len]);
        for command in &self.forwards {
            for next in &self.successors[command.index()] {
                is_loop[next.index()] |= self.places[next.index()] <= self.places[command.index()];
            }
        }
        shares.iter().for_each(|(choice, shares)| ways[choice.index()] = Some(shares));
        matches[self.forwards[0].index()] = 1.0;
        for &command in &self.forwards {
            let mut ways = match ways[command.index()] {
                Some(shares) => shares.clone(),
                None => later(command).map(|&next| (next, 1.0)).collect(),
            };
            ways.retain(|way| self.places[way.0.index()] > self.places[command.index()]);
            // Within a loop's body no way leads on, and they all share.
            let competes = |next: CommandId| leads_on[next.index()] == leads_on[command.index()];
            let onward = ways.iter().filter(|way| competes(way.0)).map(|way| way.1).sum::<f32>();
            for (next, share) in ways {
                matches[next.index()] += matches[command.index()] * share / onward.max(share);
            }
            let passes = if is_loop[command.index()] { LOOP_PASSES } else { 1.0 };
            let heat = tries[command.index()].max(passes * matches[command.index()]);
            let tried = match self.commands[command.index()].kind {
                CommandKind::Fork
                | CommandKind::Barrier { .. }
                | CommandKind::Mark { .. }
                | CommandKind::Back { .. } => heat,
                CommandKind::Switch(_) => {
                    heat / later(command).count().max(1).isqrt() as f32 * PASS_RATE
                }
                _ => heat * PASS_RATE,
            };
            tries[command.index()] = heat;
            for next in later(command) {
                tries[next.index()] = tries[next.index()].max(tried);
            }
        }
        tries
    }
}
