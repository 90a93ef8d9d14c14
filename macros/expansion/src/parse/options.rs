//! The `name = value` options that follow a macro's other arguments.

use super::text::string;
use super::{more, number};
use crate::failure::{Failure, Result};
use kleene_automata::options::{Anchors, Optimize, Options};
use kleene_languages::convert::{Method, Stage, Syntax};
use proc_macro2::Ident;
use syn::parse::ParseStream;
use syn::{LitBool, Token};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Setting {
    Alphabet,
    Anchors,
    Bytes,
    MaxLength,
    MaxStack,
    MaxStates,
    MaxTableBytes,
    MaxWork,
    Method,
    Optimize,
    Overlap,
    Stage,
    Syntax,
    Whole,
}

impl Setting {
    fn name(self) -> &'static str {
        match self {
            Self::Alphabet => "alphabet",
            Self::Anchors => "anchors",
            Self::Bytes => "bytes",
            Self::MaxLength => "max_length",
            Self::MaxStack => "max_stack",
            Self::MaxStates => "max_states",
            Self::MaxTableBytes => "max_table_bytes",
            Self::MaxWork => "max_work",
            Self::Optimize => "optimize",
            Self::Method => "method",
            Self::Overlap => "overlap",
            Self::Stage => "stage",
            Self::Syntax => "syntax",
            Self::Whole => "whole",
        }
    }
}

pub(crate) struct Settings {
    pub(crate) options: Options,
    pub(crate) method: Method,
    pub(crate) stage: Stage,
    pub(crate) syntax: Syntax,
    /// Whether an assertion has said that it means whole strings.
    pub(crate) is_whole: bool,
    allowed: Vec<Setting>,
    given: Vec<Setting>,
}

impl Settings {
    pub(crate) fn new(allowed: &[&[Setting]]) -> Self {
        let (method, stage, syntax) = (Method::Elimination, Stage::Minimal, Syntax::Regex);
        Self {
            options: Options::default(),
            method,
            stage,
            syntax,
            is_whole: false,
            allowed: allowed.concat(),
            given: Vec::new(),
        }
    }

    pub(crate) fn is_next(input: ParseStream) -> bool {
        input.peek(syn::Ident) && input.peek2(Token![=]) && !input.peek2(Token![==])
    }

    pub(crate) fn has(&self, setting: Setting) -> bool {
        self.given.contains(&setting)
    }

    /// Reads options, each after a comma, to the end of the input.
    pub(crate) fn read_rest(&mut self, input: ParseStream) -> Result<()> {
        while more(input)? {
            self.read_one(input)?;
        }
        Ok(())
    }

    pub(crate) fn read_one(&mut self, input: ParseStream) -> Result<()> {
        let choices = || {
            format!(
                "the options here are {}",
                listed(self.allowed.iter().map(|setting| setting.name()), "and")
            )
        };
        if !Self::is_next(input) {
            return Err(input
                .error(format!("expected an option, as `name = value`\n{}", choices()))
                .into());
        }
        let name: Ident = input.parse()?;
        let setting = match self.allowed.iter().find(|setting| name == setting.name()) {
            Some(setting) if self.has(*setting) => {
                return Err(Failure::new(name.span(), format!("`{name}` is given twice")));
            }
            Some(setting) => *setting,
            None if name == "bytes" => {
                return Err(Failure::new(
                    name.span(),
                    "a matcher has no option `bytes`\nto match bytes, use the macro of the same name in `kleene::bytes`",
                ));
            }
            None => {
                return Err(Failure::new(
                    name.span(),
                    format!("unknown option `{name}`\n{}", choices()),
                ));
            }
        };
        self.given.push(setting);
        input.parse::<Token![=]>()?;
        match setting {
            Setting::Alphabet => self.options.alphabet = Some(string(input)?),
            Setting::Anchors => {
                let choices = [("token", Anchors::Token), ("text", Anchors::Text)];
                self.options.anchors = Some(one_of(input, &choices)?)
            }
            Setting::Overlap => {
                self.options.allows_overlap = one_of(input, &[("allow", true), ("deny", false)])?
            }
            Setting::Bytes => self.options.bytes = input.parse::<LitBool>()?.value(),
            Setting::Whole => self.is_whole = input.parse::<LitBool>()?.value(),
            Setting::MaxLength => self.options.max_length = number(input)?,
            Setting::MaxStack => self.options.max_stack = number(input)?,
            Setting::MaxStates => self.options.max_states = Some(number(input)?),
            Setting::MaxTableBytes => self.options.max_table_bytes = Some(number(input)?),
            Setting::Optimize => {
                let choices = [("size", Optimize::Size), ("speed", Optimize::Speed)];
                self.options.optimize = Some(one_of(input, &choices)?)
            }
            Setting::MaxWork => self.options.max_work = number(input)?,
            Setting::Method => {
                self.method = one_of(
                    input,
                    &[("elimination", Method::Elimination), ("paths", Method::Paths)],
                )?
            }
            Setting::Stage => {
                self.stage = one_of(
                    input,
                    &[("nfa", Stage::Nfa), ("subset", Stage::Subset), ("minimal", Stage::Minimal)],
                )?
            }
            Setting::Syntax => {
                self.syntax =
                    one_of(input, &[("regex", Syntax::Regex), ("textbook", Syntax::Textbook)])?
            }
        }
        Ok(())
    }
}

fn one_of<T: Copy>(input: ParseStream, choices: &[(&'static str, T)]) -> Result<T> {
    let chosen = choices.iter().find(|(word, _)| super::keyword(input, word));
    chosen.map(|choice| choice.1).ok_or_else(|| {
        input
            .error(format!("expected {}", listed(choices.iter().map(|choice| choice.0), "or")))
            .into()
    })
}

fn listed(words: impl Iterator<Item = &'static str>, conjunction: &str) -> String {
    let mut words: Vec<String> = words.map(|word| format!("`{word}`")).collect();
    let last = words.pop().unwrap_or_default();
    format!("{} {conjunction} {last}", words.join(", "))
}
