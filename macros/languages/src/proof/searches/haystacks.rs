//! The texts that two searches are compared on, and one that tells them apart.

use kleene_automata::alphabet::{Domain, Symbol, readable};
use kleene_automata::around::Unfolder;
use kleene_automata::classes::Alphabet;
use kleene_automata::context::Context;
use kleene_automata::dfa::{Goal, LazyDfa, Subsets};
use kleene_automata::error::Result;
use kleene_automata::expr::Text;
use kleene_automata::nfa::{Nfa, annotation, thompson};
use kleene_automata::sort::sort_by;
use kleene_automata::tree::Node;
use std::ops::Range;

/// The span of the match, and then of each group, in symbols.
pub(super) type Spans = Vec<Option<Range<usize>>>;

pub(super) struct Witness {
    pub(super) classes: Vec<usize>,
    pub(super) offset: usize,
    /// What each search finds from there.
    pub(super) groups: [Spans; 2],
}

pub(super) struct Haystacks {
    /// Not every string of annotated bytes is one.
    possible: Nfa,
    pub(super) unfolder: Unfolder,
    /// The classes, the most readable first.
    pub(super) order: Vec<usize>,
    letters: Vec<Symbol>,
}

impl Haystacks {
    /// Widens the NFAs, if plain bytes do not show all that they see.
    pub(super) fn new(cx: &mut Context, nfas: &mut [Nfa; 2]) -> Result<Self> {
        let (domain, possible) =
            if cx.options.bytes && nfas.iter().any(|nfa| nfa.looks.contains_word_unicode()) {
                nfas.iter_mut().for_each(|nfa| annotation::widen(cx, nfa));
                (Domain::AnnotatedBytes, annotation::truthful(cx)?)
            } else {
                (cx.domain(), Node::Set(cx.sets.intern(cx.domain().universe())).repeat(0, None))
            };
        let possible = thompson::build(&possible, &mut cx.work)?;
        let alphabet = Alphabet::new(cx, domain, &[&nfas[0], &nfas[1], &possible])?;
        let picks =
            alphabet.classes.iter().map(|class| readable::pick(class, domain)).collect::<Vec<_>>();
        let mut order = (0..alphabet.len()).collect::<Vec<_>>();
        sort_by(&mut order, |&class| readable::order(picks[class]));
        let letters = picks.iter().map(|pick| pick.1).collect::<Vec<_>>();
        Ok(Self { possible, unfolder: Unfolder::new(alphabet), order, letters })
    }

    pub(super) fn alphabet(&self) -> &Alphabet {
        &self.unfolder.alphabet
    }

    /// It accepts those that can be.
    pub(super) fn dfa(&self) -> LazyDfa<'_> {
        Subsets::new(&self.possible, self.alphabet(), Goal::Membership).into()
    }

    pub(super) fn spell(&self, classes: &[usize]) -> Text {
        self.alphabet()
            .domain
            .spell(&classes.iter().map(|&class| self.letters[class]).collect::<Vec<_>>())
    }
}
