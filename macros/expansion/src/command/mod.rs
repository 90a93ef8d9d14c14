//! The public macros: each reads its arguments, calls the compiler, and emits the result.

mod assertion;
mod conversion;
mod define;
mod lexer;
mod list;
mod manual;
mod matcher;
mod record;
mod set;
mod switch;

use crate::failure::{Failure, Result};
use crate::headers::{lexed, shared_arrays};
use crate::parse::{Session, Setting, Settings, attributes, attributes_named, whole};
use assertion::Assertion;
use conversion::Conversion;
use kleene_automata::expr::{Expr, Text};
use kleene_automata::id::Origin;
use kleene_languages::language::infer_bytes;
use kleene_languages::proof::{PossessiveReview, Usage};
use lexer::Lexer;
use matcher::Matcher;
use proc_macro2::{Group, Ident, Span, TokenStream};
use quote::{format_ident, quote};
use record::Record;

/// The options of everything that builds a language's automaton.
const LANGUAGE_SETTINGS: &[Setting] = &[Setting::MaxStates, Setting::MaxWork, Setting::Alphabet];

/// The options of every macro that makes a matcher.
const MATCHER_SETTINGS: &[Setting] = &[Setting::Optimize, Setting::MaxTableBytes];

/// The options of every macro that searches.
const SEARCH_SETTINGS: &[Setting] = &[Setting::MaxStates, Setting::MaxWork, Setting::MaxStack];

#[derive(Clone, Copy)]
pub(crate) enum MacroCall {
    Matcher {
        kind: Matcher,
        bytes: bool,
    },
    Lexer {
        bytes: bool,
    },
    /// The tables of a lexer whose enum has been emitted already.
    Lexicon {
        bytes: bool,
    },
    /// A closure from a rule of that lexer to its token, if any variant has named fields.
    LexerTokens {
        bytes: bool,
    },
    Set {
        bytes: bool,
    },
    List {
        bytes: bool,
    },
    Switch {
        bytes: bool,
    },
    Record {
        bytes: bool,
    },
    /// The tables of a record whose struct has been emitted already.
    RecordPattern {
        bytes: bool,
    },
    /// How many groups that record's pattern needs room for.
    RecordCapacity {
        bytes: bool,
    },
    Define,
    /// What the runtime holds one copy of, for all the matchers of a program.
    SharedArrays,
    /// The code of a program, which was emitted as a string.
    Items,
    /// A page for the rustdoc of `kleene`.
    ManualPage,
    Assert(Assertion),
    Convert(Conversion),
}

#[derive(PartialEq)]
pub(crate) enum Position {
    /// An expression with none of the user's code in it.
    Constant,
    /// An expression around some of the user's code, whose temporaries must outlive it.
    Expression,
    Item,
}

impl MacroCall {
    pub(crate) fn named(name: &str) -> Option<Self> {
        let (name, bytes) = name.strip_prefix("bytes_").map_or((name, false), |name| (name, true));
        Some(match name {
            "dfa" => Self::Matcher { kind: Matcher::Dfa, bytes },
            "regex" => Self::Matcher { kind: Matcher::Regex, bytes },
            "captures" => Self::Matcher { kind: Matcher::Captures, bytes },
            "explain" => Self::Matcher { kind: Matcher::Explain, bytes },
            "lexer" => Self::Lexer { bytes },
            "lexicon" => Self::Lexicon { bytes },
            "lexer_tokens" => Self::LexerTokens { bytes },
            "regex_set" => Self::Set { bytes },
            "regex_list" => Self::List { bytes },
            "switch" => Self::Switch { bytes },
            "record" => Self::Record { bytes },
            "record_pattern" => Self::RecordPattern { bytes },
            "record_capacity" => Self::RecordCapacity { bytes },
            "shared_arrays" => Self::SharedArrays,
            "items" => Self::Items,
            "manual_page" => Self::ManualPage,
            "define" => Self::Define,
            _ => Assertion::named(name)
                .map(Self::Assert)
                .or(Conversion::named(name).map(Self::Convert))?,
        })
    }

    /// A `define!` needs none: its names are reviewed where they are used, in the context that they have there.
    pub(crate) fn possessive_review(self) -> PossessiveReview {
        let (usage, bytes) = match self {
            Self::Matcher { kind: Matcher::Dfa, bytes } | Self::Switch { bytes } => {
                (Usage::Whole, bytes)
            }
            Self::Matcher { bytes, .. } | Self::Set { bytes } | Self::List { bytes } => {
                (Usage::Search, bytes)
            }
            Self::Lexer { bytes }
            | Self::Lexicon { bytes }
            | Self::LexerTokens { bytes }
            | Self::Record { bytes }
            | Self::RecordCapacity { bytes }
            | Self::RecordPattern { bytes } => (Usage::Both, bytes),
            Self::Assert(Assertion::SameMatches | Assertion::SameCaptures) => {
                (Usage::Search, false)
            }
            Self::Define
            | Self::SharedArrays
            | Self::Items
            | Self::Assert(_)
            | Self::ManualPage
            | Self::Convert(_) => (Usage::Whole, false),
        };
        PossessiveReview::new(usage, bytes)
    }

    pub(crate) fn position(self) -> Position {
        match self {
            Self::Matcher { kind: Matcher::Captures, .. }
            | Self::Switch { .. }
            | Self::LexerTokens { .. } => Position::Expression,
            Self::Matcher { .. }
            | Self::Set { .. }
            | Self::List { .. }
            | Self::Lexicon { .. }
            | Self::RecordPattern { .. }
            | Self::RecordCapacity { .. }
            | Self::ManualPage
            | Self::Convert(_) => Position::Constant,
            Self::Lexer { .. }
            | Self::Record { .. }
            | Self::Define
            | Self::SharedArrays
            | Self::Items
            | Self::Assert(_) => Position::Item,
        }
    }
}

/// The expansion, or `None` if it must wait for conditions or for the definitions of names.
pub(crate) fn run(
    command: MacroCall,
    arguments: TokenStream,
    session: &mut Session,
) -> Result<Option<TokenStream>> {
    whole(arguments, Span::call_site(), |input| match command {
        MacroCall::Matcher { kind, bytes } => matcher::run(kind, bytes, input, session),
        MacroCall::Set { bytes } => set::run(bytes, input, session),
        MacroCall::List { bytes } => list::run(bytes, input, session),
        MacroCall::Switch { bytes } => switch::run(bytes, input, session),
        MacroCall::Record { bytes } if record::is_not_alone(input) => {
            record::each_alone(bytes, input, session).map(Some)
        }
        MacroCall::Lexer { .. } | MacroCall::Record { .. }
            if !session.conditions.enable(&attributes(&input.fork())?) =>
        {
            input.parse::<TokenStream>()?;
            Ok((!session.conditions.are_open()).then(TokenStream::new))
        }
        MacroCall::Lexer { bytes } => Ok(Some(Lexer::read(bytes, input, session)?.items(session))),
        MacroCall::Lexicon { bytes } => {
            Ok(Some(Lexer::read(bytes, input, session)?.lexicon(session)))
        }
        MacroCall::LexerTokens { bytes } => {
            Ok(Some(Lexer::read(bytes, input, session)?.closure(session)))
        }
        MacroCall::Record { bytes } => {
            Ok(Some(Record::read(bytes, input, session)?.items(session)))
        }
        MacroCall::RecordPattern { bytes } => {
            Ok(Some(Record::read(bytes, input, session)?.pattern(session)))
        }
        MacroCall::RecordCapacity { bytes } => {
            let capacity = Record::read(bytes, input, session)?.capacity();
            session.silence();
            Ok(Some(quote!(#capacity)))
        }
        MacroCall::SharedArrays => Ok(Some(shared_arrays(&session.root))),
        MacroCall::Items => Ok(Some(lexed(&input.parse::<syn::LitStr>()?.value()))),
        MacroCall::ManualPage => manual::page(&input.parse()?).map(Some),
        MacroCall::Define => define::run(input, session),
        MacroCall::Assert(assertion) => assertion::run(assertion, input, session),
        MacroCall::Convert(conversion) => conversion::run(conversion, input, session),
    })
}

/// What [`MacroCall::named`] takes.
fn command_name(name: &str, bytes: bool) -> Ident {
    format_ident!("{}{name}", if bytes { "bytes_" } else { "" })
}

/// What an `impl` needs if its type, or a part of that, has one of these lists of attributes.
fn allow_deprecated<'a>(mut lists: impl Iterator<Item = &'a Vec<Group>>) -> Option<TokenStream> {
    lists
        .any(|list| !attributes_named(list, "deprecated").is_empty())
        .then(|| quote!(#[allow(deprecated)]))
}

/// Settles whether an assertion or a conversion is over bytes: by its option, or else by its
/// literals.
fn settle_bytes(
    settings: &mut Settings,
    operands: &[Expr],
    words: &[(Origin, Text)],
    session: &Session,
) -> Result<()> {
    if !settings.options.bytes {
        settings.options.bytes = infer_bytes(operands).map_err(|error| session.failure(&error))?;
        if settings.options.bytes && settings.has(Setting::Bytes) {
            let message = "this is a byte pattern, but the option `bytes` is false\ndrop the `b`, or the option";
            return Err(Failure::new(session.place(operands[0].origin), message));
        }
    }
    match words.iter().find(|(_, word)| matches!(word, Text::Bytes(_)) && !settings.options.bytes) {
        Some((origin, _)) => Err(Failure::new(
            session.place(*origin),
            "this is a byte string, and the language is over `str`\ndrop the `b`, or add the option `bytes = true`",
        )),
        None => Ok(()),
    }
}
