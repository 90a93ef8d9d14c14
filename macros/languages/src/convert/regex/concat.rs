//! The rules that shorten a concatenation.

use super::terms::{MANY, NOTHING, Power, Term, Terms};
use kleene_automata::error::Result;
use kleene_automata::id::TermId;

/// The longest run of parts that is looked for twice in a row.
const MAX_PERIOD: usize = 12;
/// Rules call one another this deep at most, which keeps the stack small.
pub(super) const MAX_REWRITES: usize = 48;

impl Terms<'_, '_> {
    pub(super) fn concat(&mut self, factors: &[TermId]) -> Result<TermId> {
        if factors.contains(&NOTHING) {
            return Ok(NOTHING);
        }
        let mut parts = Vec::new();
        self.rewrites += 1;
        for part in factors.iter().flat_map(|&factor| self.parts(factor)).collect::<Vec<_>>() {
            parts.push(part);
            while self.rewrites < MAX_REWRITES
                && let Some((replaced, shorter)) = self.shorten_end(&parts)?
            {
                parts.truncate(parts.len() - replaced);
                parts.extend(self.parts(shorter));
            }
        }
        self.rewrites -= 1;
        self.intern(Term::Concat(parts.into()))
    }

    /// How many of the last parts one term can replace, and that term.
    fn shorten_end(&mut self, parts: &[TermId]) -> Result<Option<(usize, TermId)>> {
        self.cx.work.spend(60)?;
        let [.., before, last] = *parts else { return Ok(None) };
        let (left, right) = (self.power(before), self.power(last));
        let plus = |power: Power, min: u32, max: u32| Power {
            min: power.min + min,
            max: power.max.saturating_add(max),
            ..power
        };

        // `x{a,b} x{c,d}` is `x{a+c,b+d}`.
        if left.base == right.base {
            return Ok(Some((2, self.repeat(plus(left, right.min, right.max))?)));
        }
        if self.absorbs(left, right) || self.absorbs(right, left) {
            return Ok(Some((2, if self.absorbs(left, right) { before } else { last })));
        }
        if let Some(either) = self.denest(left, right)? {
            return Ok(Some((2, self.repeat(Power { base: either, min: 0, max: MANY })?)));
        }
        // `xy(xy)*` is `(xy)+`.
        let body = self.parts(right.base);
        if body.len() > 1 && parts[..parts.len() - 1].ends_with(&body) {
            return Ok(Some((body.len() + 1, self.repeat(plus(right, 1, 1))?)));
        }
        for len in 1..=MAX_PERIOD.min(parts.len() - 1) {
            let (earlier, run) = parts.split_at(parts.len() - len);
            let (before, power) =
                (&earlier[..earlier.len() - 1], self.power(earlier[earlier.len() - 1]));
            // `x(yx)*y` is `(xy)+`, and `x` may be empty.
            if let Term::Concat(body) = self.get(power.base).clone()
                && let Some(front) = body.strip_prefix(run).filter(|front| before.ends_with(front))
            {
                let base = self.concat(&[front, run].concat())?;
                return Ok(Some((
                    body.len() + 1,
                    self.repeat(Power { base, ..plus(power, 1, 1) })?,
                )));
            }
            // `xyxy` is `(xy){2}`, which prints either way.
            if len > 1 && earlier.ends_with(run) {
                let base = self.intern(Term::Concat(run.into()))?;
                return Ok(Some((2 * len, self.repeat(Power { base, min: 2, max: 2 })?)));
            }
        }
        Ok(None)
    }

    /// Whether `other` adds nothing beside `wide`, as with `a*` beside `[ab]+`.
    fn absorbs(&self, wide: Power, other: Power) -> bool {
        match (self.get(wide.base), self.get(other.base)) {
            (&Term::Set(outer), &Term::Set(inner)) if wide.max == MANY && other.min == 0 => {
                self.cx.sets[inner].difference(&self.cx.sets[outer]).is_empty()
            }
            _ => false,
        }
    }

    /// `x|y`, if the two are `x*(yx*)*` or `(x*y)*x*`.
    fn denest(&mut self, left: Power, right: Power) -> Result<Option<TermId>> {
        let is_star = |power: Power| (power.min, power.max) == (0, MANY);
        let is_star_of = |id: TermId, base| self.power(id).base == base && is_star(self.power(id));
        let (x, y) = match (&self.parts(left.base)[..], &self.parts(right.base)[..]) {
            _ if !is_star(left) || !is_star(right) => return Ok(None),
            (_, [y @ .., last]) if is_star_of(*last, left.base) => (left.base, y.to_vec()),
            ([first, y @ ..], _) if is_star_of(*first, right.base) => (right.base, y.to_vec()),
            _ => return Ok(None),
        };
        let y = self.intern(Term::Concat(y.into()))?;
        self.union(&[x, y]).map(Some)
    }
}
