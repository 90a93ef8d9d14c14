//! Writes a set of symbols as the shortest pattern found: `a`, `[0-9a-f]`, `[^\s,]`, `\w`.

use kleene_automata::alphabet::{Domain, Symbol, SymbolSet, named_class};
use kleene_automata::context::Context;
use kleene_automata::error::Result;
use kleene_automata::expr::{Expr, Form, Text};
use kleene_automata::lookalike::is_visible;
use kleene_automata::sort::sort_by;
use kleene_automata::syntax::fold::folded;
use kleene_automata::work::Work;

/// A pattern that matches nothing.
pub(super) const NOTHING: &str = "[a&&b]";
/// The most properties that are tried by name.
const MAX_PROPERTIES: usize = 16;

/// The most members of a set in which each is looked at for its case.
const MAX_THINNED: usize = 512;

/// Over bytes, what it writes is to be read with Unicode off.
pub(super) struct ClassWriter {
    universe: SymbolSet,
    is_bytes: bool,
    /// Classes that have names, largest first.
    named: Vec<(String, SymbolSet)>,
}

impl ClassWriter {
    /// Knows `\w`, `\d` and `\s`, and the Unicode properties that `expr` itself mentions.
    pub(super) fn new(cx: &Context, expr: &Expr) -> Self {
        let (universe, is_bytes) = (cx.domain().universe(), cx.domain().is_bytes());
        let mut names = Vec::new();
        for expr in expr.walk().filter(|_| !is_bytes) {
            if let Form::Pattern(Text::Str(pattern)) = &expr.form {
                for name in pattern
                    .split('\\')
                    .filter_map(|escape| property(escape.strip_prefix(['p', 'P'])?))
                {
                    if names.len() < MAX_PROPERTIES && !names.contains(&name) {
                        names.push(name);
                    }
                }
            }
        }
        let properties = names.into_iter().map(|name| [format!(r"\p{name}"), format!(r"\P{name}")]);
        let perl =
            [[r"\w", r"\W"], [r"\d", r"\D"], [r"\s", r"\S"]].map(|pair| pair.map(String::from));
        let mut named = Vec::new();
        for [name, opposite] in perl.into_iter().chain(properties) {
            if let Some(set) = named_class(&name, !is_bytes) {
                named.extend([
                    (opposite, universe.difference(&set)),
                    (name, set.intersection(&universe)),
                ]);
            }
        }
        sort_by(&mut named, |(_, set)| (universe.len() - set.len()) as u64);
        Self { universe, is_bytes, named }
    }

    pub(super) fn write(&self, set: &SymbolSet) -> String {
        if let [[first, last]] = *set.ranges()
            && first == last
        {
            return self.symbol(first, r"\.+*?()|[]{}^$");
        }
        let outside = self.universe.difference(set);
        match *outside.ranges() {
            _ if set.is_empty() => NOTHING.to_owned(),
            [] => "(?s:.)".to_owned(),
            [[0x0A, 0x0A]] => ".".to_owned(),
            _ => match self.named.iter().find(|(_, named)| named == set) {
                Some((name, _)) => name.clone(),
                None => shorter(
                    format!("[{}]", self.items(set, set)),
                    format!("[^{}]", self.items(&outside, &outside)),
                ),
            },
        }
    }

    /// Writes a class for use under `(?i)`, if the set has every case of each of its members.
    pub(super) fn write_folded(
        &self,
        set: &SymbolSet,
        domain: Domain,
        work: &mut Work,
    ) -> Result<Option<String>> {
        if folded(set, domain, work)? != *set {
            return Ok(None);
        }
        let mut texts = vec![self.write(set)];
        for (opening, members) in [("[", set.clone()), ("[^", self.universe.difference(set))] {
            let fewer = one_case_of(&members, domain, work)?;
            texts.extend((fewer != members).then(|| match (opening, fewer.len()) {
                ("[", 1) => self.write(&fewer),
                _ => format!("{opening}{}]", self.items(&fewer, &members)),
            }));
        }
        // A property is folded before it is negated, so `\P` would lose members.
        Ok(texts.into_iter().filter(|text| !text.contains(r"\P")).reduce(shorter))
    }

    /// The inside of a bracket: names for as much as they shorten, and then ranges. It has all that is
    /// `needed`, and nothing outside `set`.
    fn items(&self, needed: &SymbolSet, set: &SymbolSet) -> String {
        let (mut names, mut rest) = (String::new(), needed.clone());
        let mut best = self.ranges(needed, set);
        for (name, named) in self
            .named
            .iter()
            .filter(|(_, named)| named.ranges().len() <= 4 * set.ranges().len() + 16)
        {
            if !rest.is_disjoint(named) && named.difference(set).is_empty() {
                let smaller = rest.difference(named);
                let text = format!("{names}{name}{}", self.ranges(&smaller, set));
                if text.chars().count() < best.chars().count() {
                    (best, rest) = (text, smaller);
                    names.push_str(name);
                }
            }
        }
        best
    }

    /// Ranges that cover `needed`. They may join up across members of `allowed`, or across
    /// surrogates.
    fn ranges(&self, needed: &SymbolSet, allowed: &SymbolSet) -> String {
        let forbidden = self.universe.difference(allowed);
        let mut joined: Vec<[Symbol; 2]> = Vec::new();
        for &[first, last] in needed.ranges() {
            match joined.last_mut() {
                Some(previous)
                    if forbidden.first_from(previous[1]).is_none_or(|gap| gap > first) =>
                {
                    previous[1] = last
                }
                _ => joined.push([first, last]),
            }
        }
        let write = |[first, last]: [Symbol; 2]| {
            let [low, high] = [first, last].map(|symbol| self.symbol(symbol, r"\[]^-&~"));
            match last - first {
                0 => low,
                1 => low + &high,
                _ => low + "-" + &high,
            }
        };
        joined.into_iter().map(write).collect()
    }

    fn symbol(&self, symbol: Symbol, special: &str) -> String {
        match char::from_u32(symbol).filter(|c| c.is_ascii() || !self.is_bytes) {
            Some(c) if special.contains(c) => format!("\\{c}"),
            Some(c @ ('\n' | '\r' | '\t')) => c.escape_debug().to_string(),
            Some(c) if is_visible(c) => c.to_string(),
            _ => hex_escape(char::from_u32(symbol).unwrap_or_default()),
        }
    }
}

/// A part of a set that folds to all of it: its small letters. In a large set only ASCII is thinned out.
fn one_case_of(set: &SymbolSet, domain: Domain, work: &mut Work) -> Result<SymbolSet> {
    let looked_at = match set.len() <= MAX_THINNED && !domain.is_bytes() {
        true => set.clone(),
        false => set.intersection(&SymbolSet::range(0, 0x7F)),
    };
    let small = |symbol| char::from_u32(symbol).filter(|c| c.is_uppercase())?.to_lowercase().next();
    let small = looked_at
        .symbols()
        .filter_map(small)
        .map(|c| SymbolSet::range(c.into(), c.into()))
        .collect::<Vec<_>>();
    let small = SymbolSet::union_of(small.iter().collect::<Vec<_>>()).intersection(set);
    Ok(set.difference(&folded(&small, domain, work)?).union(&small))
}

pub(super) fn hex_escape(c: char) -> String {
    match u32::from(c) {
        code @ ..=0xFF => format!("\\x{code:02X}"),
        code => format!("\\x{{{code:X}}}"),
    }
}

pub(super) fn shorter(first: String, second: String) -> String {
    if second.chars().count() < first.chars().count() { second } else { first }
}

/// `L` or `{Greek}`, from the text after a `\p`.
fn property(text: &str) -> Option<&str> {
    let name = if text.starts_with('{') { text.get(..=text.find('}')?)? } else { text.get(..1)? };
    name.chars().all(|c| c.is_ascii_alphanumeric() || "{}_=".contains(c)).then_some(name)
}
