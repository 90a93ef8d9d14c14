//! Text in pieces, which the definitions that hold it share.
//!
//! rustc stores equal literals once, in memory and in a crate's metadata. So a name that adds a word
//! to another name costs a few tokens, and not a copy. Pieces merge like the carries of a binary
//! counter: to pieces of 4,000, 1,000 and 300 bytes, another 200 give 4,000 and 1,500. That keeps
//! them few, and copies each byte a logarithmic number of times.

use proc_macro2::{TokenStream, TokenTree};
use std::cell::OnceCell;
use std::rc::Rc;

/// Below this, a token costs more than the copy that it saves.
const SHORT_PIECE: usize = 128;
/// No merge makes a longer piece, so that mentioning a huge name does not copy it.
const LONG_PIECE: usize = 16 * 1024;

/// The text never has a `#`, so nothing in it can end a raw string.
#[derive(Clone, Default)]
pub(super) struct Rope(Vec<Rc<Piece>>);

struct Piece {
    text: String,
    /// A stream is a handle, so its clones do not send the text to rustc again.
    literal: OnceCell<TokenStream>,
}

impl Rope {
    pub(super) fn push(&mut self, text: String) {
        if !text.is_empty() {
            self.push_piece(Rc::new(Piece { text, literal: OnceCell::new() }));
        }
    }

    pub(super) fn append(&mut self, other: &Self) {
        for piece in &other.0 {
            self.push_piece(piece.clone());
        }
    }

    fn push_piece(&mut self, mut piece: Rc<Piece>) {
        while let Some(last) = self.0.pop_if(|last| last.should_absorb(&piece)) {
            let text = [last.text.as_str(), &piece.text].concat();
            piece = Rc::new(Piece { text, literal: OnceCell::new() });
        }
        self.0.push(piece);
    }

    pub(super) fn joined(&self) -> String {
        self.0.iter().map(|piece| piece.text.as_str()).collect()
    }

    pub(super) fn last_piece(&self) -> Option<&str> {
        self.0.last().map(|piece| piece.text.as_str())
    }

    pub(super) fn literals(&self) -> impl Iterator<Item = TokenStream> {
        self.0.iter().map(|piece| {
            let raw_string = || format!("r#\"{}\"#", piece.text).parse().unwrap_or_default();
            piece.literal.get_or_init(raw_string).clone()
        })
    }

    pub(super) fn from_literals(literals: impl Iterator<Item = TokenTree>) -> Option<Self> {
        let piece = |literal: TokenTree| {
            let text = literal.to_string().strip_prefix("r#\"")?.strip_suffix("\"#")?.to_owned();
            Some(Rc::new(Piece { text, literal: TokenStream::from(literal).into() }))
        };
        literals.map(piece).collect::<Option<_>>().map(Self)
    }
}

impl Piece {
    fn should_absorb(&self, next: &Self) -> bool {
        let total = self.text.len() + next.text.len();
        total <= SHORT_PIECE || (total <= LONG_PIECE && self.text.len() <= 2 * next.text.len())
    }
}
