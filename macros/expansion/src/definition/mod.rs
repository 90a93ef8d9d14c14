//! What a name stands for, in the form that its macro hands over.
//!
//! A macro cannot call its neighbours from another module, so each definition is complete in
//! itself. It is source text in shared pieces, after the measures that let `define!` build on it
//! unread. `A = "a"; B = A | "b";` gives `B` the tokens
//!
//! ```text
//! 1 2 0 | r#""a"|"b""#
//! ```

mod rope;
mod spelling;

use kleene_automata::expr::{Expr, Form, Operator, Text};
use kleene_automata::id::Origin;
use kleene_automata::syntax::seams::Seams;
use proc_macro2::{Literal, Punct, Spacing, TokenStream, TokenTree};
use rope::Rope;
use std::collections::HashMap;
use std::hash::{Hash, Hasher};

#[derive(Clone)]
pub(crate) struct Definition {
    pub(crate) depth: usize,
    pub(crate) weight: usize,
    pub(crate) seams: Seams,
    /// The outermost operator. Its chain has no brackets, so that another name can extend it.
    operator: Option<Operator>,
    text: Rope,
}

/// The names that an expression mentions, by the index of their placeholders' origins.
pub(crate) type Mentions = HashMap<usize, Definition>;

impl Definition {
    pub(crate) fn new(
        expr: &Expr,
        depth: usize,
        weight: usize,
        seams: Seams,
        mentions: &Mentions,
    ) -> Self {
        let operator = if let Form::Chain(operator, _) = expr.form { Some(operator) } else { None };
        Self { depth, weight, seams, operator, text: spelling::spell(expr, mentions) }
    }

    /// Takes this definition's place in another. It joins a chain as the real expression would.
    pub(crate) fn placeholder(&self, origin: Origin) -> Expr {
        let leaf = Form::Literal(Text::Str(String::new())).at(origin);
        match self.operator {
            Some(operator) => Form::Chain(operator, vec![leaf]).at(origin),
            None => leaf,
        }
    }

    /// The expression, with no name or file left in it.
    pub(crate) fn source(&self) -> Option<TokenStream> {
        self.text.joined().parse().ok()
    }

    pub(crate) fn to_tokens(&self) -> TokenStream {
        let Seams { is_only_flags, leaves_x_on, has_spaces } = self.seams;
        let seams = usize::from(is_only_flags)
            | usize::from(leaves_x_on) << 1
            | usize::from(has_spaces) << 2;
        let measures = [self.depth, self.weight, seams].map(Literal::usize_unsuffixed);
        let operator = self.operator.map(|it| Punct::new(spelling::symbol(it), Spacing::Alone));
        let mut tokens = TokenStream::from_iter(
            measures.into_iter().map(TokenTree::from).chain(operator.map(TokenTree::from)),
        );
        tokens.extend(self.text.literals());
        tokens
    }

    /// Gives `None` for a faulty definition, which has no tokens.
    pub(crate) fn from_tokens(tokens: TokenStream) -> Option<Self> {
        let mut trees = tokens.into_iter().peekable();
        let mut measure = || trees.next()?.to_string().parse().ok();
        let (depth, weight, bits): (_, _, usize) = (measure()?, measure()?, measure()?);
        let [is_only_flags, leaves_x_on, has_spaces] = [1, 2, 4].map(|bit| bits & bit != 0);
        let seams = Seams { is_only_flags, leaves_x_on, has_spaces };
        let operator = match trees.next_if(|tree| matches!(tree, TokenTree::Punct(_))) {
            Some(TokenTree::Punct(symbol)) => Some(spelling::operator(symbol.as_char())?),
            _ => None,
        };
        Some(Self { depth, weight, seams, operator, text: Rope::from_literals(trees)? })
    }
}

/// Only the end of the text counts, since all of it would cost a chain of names quadratic time.
impl Hash for Definition {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.weight, self.text.last_piece()).hash(hasher);
    }
}
