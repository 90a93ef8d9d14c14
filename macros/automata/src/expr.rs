//! Language expressions: the compiler's input, with names and files already resolved.

use crate::error::{Error, Result};
use crate::flag_setting::FlagSetting;
use crate::id::Origin;
use crate::lookalike::{disclose, unicode_escape};

/// A language, and where it was written.
#[derive(Clone, Debug)]
pub struct Expr {
    /// Where errors about this expression point.
    pub origin: Origin,
    /// What it is.
    pub form: Form,
}

/// The ways to write a language. Chains of one operator are flat, so they add no depth.
#[derive(Clone, Debug)]
pub enum Form {
    /// A pattern in the syntax of `regex`.
    Pattern(Text),
    /// Exactly this text.
    Literal(Text),
    /// An expression in course notation.
    Textbook {
        /// The expression.
        notation: String,
        /// The letters that `~` complements over.
        alphabet: Option<String>,
    },
    /// Two or more operands joined by one operator, from the left.
    Chain(Operator, Vec<Expr>),
    /// `repeat(inner, min..=max)`.
    Repeat {
        /// What is repeated.
        inner: Box<Expr>,
        /// The fewest times.
        min: u32,
        /// The most times, if there is a most.
        max: Option<u32>,
    },
    /// `group(inner)`, or `group(name, inner)`.
    Group(Option<Name>, Box<Expr>),
    /// `flags("ix", inner)`.
    Flags(FlagSetting, Box<Expr>),
    /// `!inner`.
    Complement(Box<Expr>),
    /// `reverse(inner)`.
    Reverse(Box<Expr>),
    /// `containing(inner)`.
    Containing(Box<Expr>),
    /// A finite automaton, or a pushdown automaton.
    Machine(Machine),
    /// A grammar.
    Grammar(Grammar),
}

/// A binary operator on languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `+`
    Concat,
    /// `|`
    Union,
    /// `&`
    Intersection,
    /// `-`
    Difference,
    /// `^`
    SymmetricDifference,
}

/// The value of a string or byte-string literal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Text {
    /// As a pattern, this has Unicode on.
    Str(String),
    /// As a pattern, this has Unicode off.
    Bytes(Vec<u8>),
}

/// The name of a group, a state, a stack symbol or a grammar's variable.
#[derive(Clone, Debug)]
pub struct Name {
    /// Where it was written.
    pub origin: Origin,
    /// Its spelling.
    pub text: String,
}

/// `automaton { .. }` or `pushdown { .. }`.
#[derive(Clone, Debug)]
pub struct Machine {
    /// The most symbols on the stack, if there is a stack and it has a bound.
    pub depth: Option<u32>,
    /// The start state.
    pub start: Name,
    /// The accepting states.
    pub accept: Vec<Name>,
    /// The transitions.
    pub transitions: Vec<Transition>,
}

/// `from => to: label push X`.
#[derive(Clone, Debug)]
pub struct Transition {
    /// The state left.
    pub from: Name,
    /// The state entered.
    pub to: Name,
    /// What is read.
    pub label: Expr,
    /// What happens to the stack, in order.
    pub actions: Vec<(StackAction, Name)>,
}

/// What a transition does with a stack symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StackAction {
    /// Puts it on top.
    Push,
    /// Takes it off the top, where it must be.
    Pop,
}

/// `grammar { .. }`.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// The most names open at once, if there is a bound.
    pub depth: Option<u32>,
    /// One entry for each alternative. The first one's name starts.
    pub productions: Vec<Production>,
}

/// One alternative of a grammar's rule.
#[derive(Clone, Debug)]
pub struct Production {
    /// The name that it derives from.
    pub name: Name,
    /// What it derives.
    pub body: Vec<Item>,
}

/// One symbol of a production.
#[derive(Clone, Debug)]
pub enum Item {
    /// A pattern to read.
    Terminal(Expr),
    /// A name to derive from.
    Variable(Name),
}

impl Expr {
    /// A lone pattern at origin 0.
    pub fn pattern(pattern: &str) -> Self {
        Form::Pattern(Text::Str(pattern.to_owned())).at(Origin(0))
    }

    /// This expression and all those inside it, in source order.
    pub fn walk(&self) -> impl Iterator<Item = &Self> {
        self.walk_with_flags().map(|(expr, _)| expr)
    }

    /// This expression and all those inside it, each with the setting of all the `flags` around it.
    pub fn walk_with_flags(&self) -> impl Iterator<Item = (&Self, FlagSetting)> {
        let mut pending = vec![(self, FlagSetting::default())];
        std::iter::from_fn(move || {
            let (expr, outer) = pending.pop()?;
            let inner = outer.then(expr.form.setting());
            pending.extend(expr.operands().into_iter().rev().map(|operand| (operand, inner)));
            Some((expr, outer))
        })
    }

    pub fn operands(&self) -> Vec<&Self> {
        match &self.form {
            Form::Pattern(_) | Form::Literal(_) | Form::Textbook { .. } => Vec::new(),
            Form::Chain(_, operands) => operands.iter().collect(),
            Form::Repeat { inner, .. }
            | Form::Group(_, inner)
            | Form::Flags(_, inner)
            | Form::Complement(inner)
            | Form::Containing(inner)
            | Form::Reverse(inner) => vec![inner],
            Form::Machine(machine) => {
                machine.transitions.iter().map(|transition| &transition.label).collect()
            }
            Form::Grammar(grammar) => {
                (grammar.productions.iter().flat_map(|production| &production.body))
                    .filter_map(|item| match item {
                        Item::Terminal(expr) => Some(expr),
                        Item::Variable(_) => None,
                    })
                    .collect()
            }
        }
    }

    /// Refuses a byte string, in a macro that matches `str`.
    pub fn expect_str(&self) -> Result<()> {
        if !self.is_byte_string() {
            return Ok(());
        }
        Err(Error::at(
            self.origin,
            "`str` and byte patterns are mixed here: this is a byte string, and the macro matches `str`\n\
             drop the `b`, or use the macro of the same name in `kleene::bytes`",
        ))
    }

    /// Whether this very expression is a byte-string pattern or literal.
    pub fn is_byte_string(&self) -> bool {
        matches!(self.form, Form::Pattern(Text::Bytes(_)) | Form::Literal(Text::Bytes(_)))
    }
}

impl Form {
    /// Whether it says which match to prefer, if its operands do. A search takes no other form.
    pub fn has_priorities(&self) -> bool {
        match self {
            Self::Pattern(_)
            | Self::Literal(_)
            | Self::Repeat { .. }
            | Self::Group(..)
            | Self::Flags(..) => true,
            Self::Chain(operator, _) => matches!(operator, Operator::Concat | Operator::Union),
            _ => false,
        }
    }

    /// The first name by which it nests without a bound, if it is context-free.
    pub fn unbounded_nesting(&self) -> Option<&Name> {
        match self {
            Self::Machine(Machine { depth: None, transitions, .. }) => transitions
                .iter()
                .find_map(|transition| transition.actions.first())
                .map(|action| &action.1),
            Self::Grammar(Grammar { depth: None, productions }) => {
                let mut inner = productions.iter().flat_map(|production| {
                    &production.body[..production.body.len().saturating_sub(1)]
                });
                inner.find_map(
                    |item| if let Item::Variable(name) = item { Some(name) } else { None },
                )
            }
            _ => None,
        }
    }

    /// What this form turns on and off in its operands.
    pub fn setting(&self) -> FlagSetting {
        if let Self::Flags(setting, _) = *self { setting } else { FlagSetting::default() }
    }

    /// This form as an expression written at `origin`.
    pub fn at(self, origin: Origin) -> Expr {
        Expr { origin, form: self }
    }
}

impl Text {
    /// The text's bytes.
    pub fn as_bytes(&self) -> &[u8] {
        match self {
            Self::Str(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }
}

/// Writes the text as a Rust literal, in which nothing passes for what it is not.
impl std::fmt::Display for Text {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Str(text) => f.write_str(&disclose(&format!("{text:?}"), unicode_escape)),
            Self::Bytes(bytes) => write!(f, "b\"{}\"", bytes.escape_ascii()),
        }
    }
}
