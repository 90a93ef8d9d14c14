//! The macros that turn a language into a constant.

use super::{LANGUAGE_SETTINGS, settle_bytes};
use crate::emit;
use crate::failure::Result;
use crate::parse::{Session, Setting, Settings, number, text, then};
use kleene_automata::expr::Text;
use kleene_languages::convert;
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::ParseStream;

#[derive(Clone, Copy)]
pub(crate) enum Conversion {
    ToRegex,
    ToGrammar,
    ToDot,
    MinLen,
    MaxLen,
    Examples,
    PumpingLength,
    Pump,
}

impl Conversion {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "to_regex" => Self::ToRegex,
            "to_grammar" => Self::ToGrammar,
            "to_dot" => Self::ToDot,
            "min_len" => Self::MinLen,
            "max_len" => Self::MaxLen,
            "examples" => Self::Examples,
            "pumping_length" => Self::PumpingLength,
            "pump" => Self::Pump,
            _ => return None,
        })
    }

    fn settings(self) -> &'static [Setting] {
        match self {
            Self::ToRegex => &[Setting::MaxLength, Setting::Method, Setting::Syntax],
            Self::ToDot => &[Setting::MaxLength, Setting::Stage],
            Self::ToGrammar | Self::Examples => &[Setting::MaxLength],
            Self::MinLen | Self::MaxLen | Self::PumpingLength | Self::Pump => &[],
        }
    }
}

pub(super) fn run(
    conversion: Conversion,
    input: ParseStream,
    session: &mut Session,
) -> Result<Option<TokenStream>> {
    let mut settings =
        Settings::new(&[LANGUAGE_SETTINGS, &[Setting::Bytes], conversion.settings()]);
    let (expr, mut count, mut words) = (session.expr(input)?, 0, Vec::new());
    match conversion {
        Conversion::Examples => {
            then(input, "the number of examples")?;
            count = number(input)?;
        }
        Conversion::Pump => {
            then(input, "a word to pump")?;
            words.push((session.origin(input.span()), text(input)?));
        }
        _ => {}
    }
    settings.read_rest(input)?;
    if session.is_waiting_for_names() {
        return Ok(None);
    }
    settle_bytes(&mut settings, std::slice::from_ref(&expr), &words, session)?;

    let (options, word) = (&settings.options, emit::haystack(settings.options.bytes));
    let string = |text: String| quote!(#text);
    let typed = |of_type: TokenStream, value: TokenStream| quote!({ const KLEENE_VALUE: #of_type = #value; KLEENE_VALUE });
    let length = |len: Option<usize>| {
        typed(quote!(::core::option::Option<::core::primitive::usize>), emit::option(len))
    };
    let literals = |texts: &[Text]| {
        let texts = texts.iter().map(emit::literal);
        quote!(#(#texts),*)
    };
    let value = match conversion {
        Conversion::ToRegex => {
            convert::to_regex(&expr, settings.method, settings.syntax, options).map(string)
        }
        Conversion::ToGrammar => convert::to_grammar(&expr, options).map(string),
        Conversion::ToDot => convert::to_dot(&expr, settings.stage, options).map(string),
        Conversion::MinLen => convert::min_len(&expr, options).map(length),
        Conversion::MaxLen => convert::max_len(&expr, options).map(length),
        Conversion::PumpingLength => {
            convert::pumping_length(&expr, options).map(|length| quote!(#length))
        }
        Conversion::Examples => convert::examples(&expr, count, options)
            .map(|words| literals(&words))
            .map(|words| typed(quote!(&[&#word]), quote!(&[#words]))),
        Conversion::Pump => convert::pump(&expr, &words[0].1, words[0].0, options)
            .map(|parts| literals(&parts))
            .map(|parts| typed(quote!((&#word, &#word, &#word)), quote!((#parts)))),
    };
    value.map(Some).map_err(|error| session.failure(&error.or_at(expr.origin)))
}
