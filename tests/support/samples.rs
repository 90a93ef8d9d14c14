//! Haystacks that are made for a pattern, from its own matches and near misses.
//!
//! Text that is drawn without the pattern seldom matches, and almost never at an edge: of the haystack, of
//! a vector, or of a budget. That is where searches go wrong.

use crate::random::Dice;
use crate::shape::OPENERS;
use regex_syntax::hir::{Class, Hir, HirKind};

/// The lengths of the words and the vectors that searches read, and of twice the widest.
const BLOCKS: [usize; 5] = [8, 16, 32, 64, 128];
/// Lengths that are past each of the points at which a search changes its ways.
const LONG: [usize; 5] = [300, 300, 700, 2200, 9000];
/// A match stops growing at this many bytes.
const LONGEST_MATCH: usize = 400;

/// A character, or a byte that is part of none.
type Symbol = Vec<u8>;

struct Sampler {
    hir: Hir,
    /// The symbols that the pattern names, and a few more. A gap that holds them has many ways to end.
    symbols: Vec<Symbol>,
    dice: Dice,
}

/// Haystacks for a valid pattern, of no more than about `longest` bytes. Only those for `bytes` may be
/// invalid UTF-8.
pub fn haystacks(pattern: &str, bytes: bool, longest: usize, seed: u64) -> Vec<Vec<u8>> {
    // What a look-around looks for is put in, or left out, as if it were read.
    let plain =
        OPENERS.iter().fold(pattern.replace("(?>", "(?:").replace("+(?#)", ""), |text, opener| {
            text.replace(&format!("({opener}"), "(?:|")
        });
    let hir = regex_syntax::ParserBuilder::new().utf8(!bytes).build().parse(&plain).unwrap();
    let mut symbols = ["a", "Z", "7", " ", "-", "\n", "é", "語"].map(Symbol::from).to_vec();
    symbols.extend(bytes.then(|| vec![0xFF]));
    add_literals(&hir, &mut symbols);
    let mut sampler = Sampler { hir, symbols, dice: Dice(seed) };
    let mut all = [sampler.sample(&[0]), sampler.word(true), sampler.word(false)]
        .map(|word| word.concat())
        .to_vec();
    all.extend([(); 5].map(|()| sampler.short()));
    let len = sampler.dice.pick(&LONG).min(longest);
    all.extend(sampler.dice.one_in(3).then(|| sampler.long(len)));
    all
}

fn add_literals(hir: &Hir, symbols: &mut Vec<Symbol>) {
    if let HirKind::Literal(literal) = hir.kind() {
        symbols.extend(split(&literal.0));
    }
    hir.kind().subs().iter().for_each(|part| add_literals(part, symbols));
}

fn split(text: &[u8]) -> impl Iterator<Item = Symbol> {
    text.utf8_chunks().flat_map(|chunk| {
        let characters = chunk.valid().chars().map(|c| c.to_string().into_bytes());
        characters.chain(chunk.invalid().iter().map(|&byte| vec![byte]))
    })
}

impl Sampler {
    /// A few words, of which one begins or ends near the edge of a block. Half end with a match.
    fn short(&mut self) -> Vec<u8> {
        let mut text = Vec::new();
        for left in (0..1 + self.dice.below(3)).rev() {
            let is_match = self.dice.one_in(2);
            let word = self.word(is_match).concat();
            if self.dice.one_in(2) {
                let edge = self.dice.pick(&BLOCKS) + self.dice.below(3) - 1;
                let start = edge.saturating_sub(self.dice.pick(&[0, word.len() / 2, word.len()]));
                text.resize(start.max(text.len()), self.dice.pick(b"  -_x\0"));
            }
            text.extend(word);
            if self.dice.one_in(if left == 0 { 4 } else { 2 }) {
                text.extend(self.dice.pick(&self.symbols));
            }
        }
        text
    }

    /// One near miss or a few, over and over, and then perhaps a match. That exhausts a prefilter's patience
    /// and a backtracker's steps, so what they hand over to must find it.
    fn long(&mut self, len: usize) -> Vec<u8> {
        let misses = Vec::from_iter((0..self.dice.pick(&[1, 1, 4])).map(|_| {
            let mut word = self.word(false);
            word.truncate(self.dice.pick(&[1, 2, usize::MAX, usize::MAX]));
            if word.is_empty() { self.dice.pick(&self.symbols) } else { word.concat() }
        }));
        let mut text = Vec::new();
        while text.len() < len {
            text.extend(self.dice.pick(&misses));
        }
        text.extend(self.short());
        text
    }

    /// A match, but for its assertions. Each repeat has one of `extra` more copies than it must.
    fn sample(&mut self, extra: &[u32]) -> Vec<Symbol> {
        let mut word = Vec::new();
        Sampling { symbols: &self.symbols, extra, dice: &mut self.dice, word: &mut word }
            .sample(&self.hir);
        word
    }

    /// A match, or else one with a symbol dropped, changed or added, or cut short.
    fn word(&mut self, is_match: bool) -> Vec<Symbol> {
        let mut word = self.sample(&[0, 0, 0, 1, 1, 2, 3, 5, 17, 70]);
        let Some(last) = word.len().checked_sub(1).filter(|_| !is_match) else { return word };
        let anywhere = self.dice.below(word.len());
        let (at, other) =
            (self.dice.pick(&[0, anywhere, last, last]), self.dice.pick(&self.symbols));
        match self.dice.below(4) {
            0 => _ = word.remove(at),
            1 => word[at] = other,
            2 => word.insert(at, other),
            _ => word.truncate(at),
        }
        word
    }
}

/// A random path through a pattern.
struct Sampling<'a> {
    symbols: &'a [Symbol],
    extra: &'a [u32],
    dice: &'a mut Dice,
    word: &'a mut Vec<Symbol>,
}

impl Sampling<'_> {
    fn sample(&mut self, hir: &Hir) {
        match hir.kind() {
            _ if self.word.len() > LONGEST_MATCH => {}
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => self.word.extend(split(&literal.0)),
            HirKind::Class(class) => {
                let member = self.member(class);
                self.word.extend(member);
            }
            HirKind::Repetition(repeat) => {
                let extra = self.dice.pick(self.extra);
                for _ in 0..repeat.max.unwrap_or(u32::MAX).min(repeat.min + extra) {
                    self.sample(&repeat.sub);
                }
            }
            HirKind::Capture(group) => self.sample(&group.sub),
            HirKind::Concat(parts) => parts.iter().for_each(|part| self.sample(part)),
            HirKind::Alternation(branches) => {
                let branch = &branches[self.dice.below(branches.len())];
                self.sample(branch);
            }
        }
    }

    /// One of the pattern's own symbols if that is in the class, or else an end of one of its ranges.
    fn member(&mut self, class: &Class) -> Option<Symbol> {
        let ranges: Vec<[u32; 2]> = match class {
            Class::Unicode(class) => {
                class.iter().map(|range| [range.start(), range.end()].map(u32::from)).collect()
            }
            Class::Bytes(class) => {
                class.iter().map(|range| [range.start(), range.end()].map(u32::from)).collect()
            }
        };
        let spell = |code: u32| match class {
            Class::Unicode(_) => char::from_u32(code).map(|c| c.to_string().into_bytes()),
            Class::Bytes(_) => u8::try_from(code).ok().map(|byte| vec![byte]),
        };
        for _ in 0..3 {
            let symbol = self.dice.pick(self.symbols);
            let code = str::from_utf8(&symbol)
                .map_or(symbol[0].into(), |text| text.chars().map(u32::from).sum());
            if ranges.iter().any(|&[first, last]| (first..=last).contains(&code))
                && spell(code).as_ref() == Some(&symbol)
            {
                return Some(symbol);
            }
        }
        // The first few ranges are the ASCII ones.
        let among = ranges.len().min(self.dice.pick(&[3, 3, usize::MAX]));
        let ends = *ranges.get(self.dice.below(among.max(1)))?;
        spell(self.dice.pick(&ends))
    }
}
