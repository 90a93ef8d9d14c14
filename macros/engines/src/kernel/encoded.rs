//! A minimal DFA, and how the bytes of an input become its symbols.

use crate::tuning::kernels::{SMALL_CELLS, SMALL_RANGES, SMALL_STATES, SMALL_WORK};
use kleene_automata::alphabet::{Domain, SymbolSet};
use kleene_automata::classes::Alphabet;
use kleene_automata::context::Context;
use kleene_automata::dfa::{DEAD, MinimalDfa};
use kleene_automata::error::Result;
use kleene_automata::id::RuleId;
use kleene_automata::nfa::thompson::{self, Direction};
use kleene_automata::options::Options;
use kleene_automata::tree::{Node, utf8_graph};
use kleene_format::dfa::Encoding;

pub(crate) struct EncodedDfa {
    pub(crate) minimal: MinimalDfa,
    pub(crate) domain: Domain,
    pub(crate) encoding: Encoding,
    /// The states before any rebuilding over bytes.
    pub(crate) state_count: usize,
    /// A lexer has rules, and a last column that holds the one that each state accepts.
    pub(crate) rules: Option<usize>,
}

impl EncodedDfa {
    pub(crate) fn new(
        minimal: MinimalDfa,
        domain: Domain,
        may_be_invalid: bool,
        rules: Option<usize>,
    ) -> Self {
        let wide: Vec<usize> = (0..minimal.classes.len())
            .filter(|&class| !minimal.classes[class].is_ascii())
            .collect();
        let encoding = match wide[..] {
            _ if domain.is_bytes() => Encoding::Bytes,
            [only] if minimal.dfa.states().all(|state| minimal.dfa.row(state)[only] == DEAD) => {
                Encoding::Bytes
            }
            // Skipping continuation bytes would not notice invalid UTF-8.
            [_] if !may_be_invalid => Encoding::Uniform,
            _ => Encoding::Chars,
        };
        Self { state_count: minimal.state_count(), minimal, domain, encoding, rules }
    }

    pub(crate) fn rows(&self) -> usize {
        self.minimal.dfa.len()
    }

    pub(crate) fn columns(&self) -> usize {
        self.minimal.dfa.columns
            + usize::from(self.encoding == Encoding::Uniform)
            + usize::from(self.rules.is_some())
    }

    /// A DFA for this language over UTF-8 bytes, which needs no decoding, if that is small.
    pub(crate) fn over_bytes(&self) -> Option<Self> {
        let (minimal, wide) = (&self.minimal, SymbolSet::range(0x80, u32::MAX));
        let ranges: usize =
            minimal.classes.iter().map(|class| class.intersection(&wide).ranges().len()).sum();
        if ranges > SMALL_RANGES || minimal.state_count() > SMALL_STATES {
            return None;
        }
        let options = Options { max_work: SMALL_WORK, ..Options::default() };
        let cx = &mut Context::over(Domain::Bytes, &options);
        let encode = |cx: &mut Context, set: SymbolSet| match set.is_ascii() {
            true => Ok(Node::Set(cx.sets.intern(set))),
            false => utf8_graph(cx, &set).map(Node::from),
        };
        let graphs = (0..self.rules.unwrap_or(1))
            .map(|rule| minimal.graph(cx, RuleId::new(rule), encode).map(Node::from));
        let graphs = graphs.collect::<Result<Vec<_>>>().ok()?;
        let nfa = thompson::build_rules(&graphs, Direction::Forward, &mut cx.work).ok()?;
        let alphabet = Alphabet::new(cx, Domain::Bytes, &[&nfa]).ok()?;
        let minimal = MinimalDfa::within(&nfa, &alphabet, 4 * SMALL_STATES, &mut cx.work).ok()?;
        (minimal.dfa.next.len() <= SMALL_CELLS).then_some(Self {
            minimal,
            domain: Domain::Bytes,
            encoding: Encoding::Bytes,
            ..*self
        })
    }
}
