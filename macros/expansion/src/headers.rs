//! Writes the headers of `kleene-format` as Rust expressions, and their arrays as statics.
//!
//! A byte string is the form that rustc handles fastest, and a `static` keeps it to one copy however
//! often a `const` matcher is used.

use kleene_engines::{ByTarget, shared_name, word_classes};
use kleene_format::vectors::Vectors;
use kleene_format::{Describe, Value};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::collections::HashMap;
use std::fmt::Write;

/// From this size on, vectors may load an array.
const ALIGNED_BYTES: usize = 256;

/// The value for the vectors of the target being built.
pub(crate) fn by_vectors<T: ToTokens>(
    root: &TokenStream,
    value: &dyn Fn(Vectors) -> T,
) -> TokenStream {
    let values = Vectors::ALL.map(value);
    quote!(const { [#(#values),*][#root::__private::VECTORS as ::core::primitive::usize] })
}

/// The tokens of a text that a macro has written.
pub(crate) fn lexed(text: &str) -> TokenStream {
    // `proc_macro2` would first lex it all again, unoptimised.
    let tokens = match proc_macro::is_available() {
        true => text.parse::<proc_macro::TokenStream>().ok().map(TokenStream::from),
        false => text.parse().ok(),
    };
    tokens.unwrap_or_else(|| quote!(::core::compile_error!("a matcher could not be written")))
}

/// The arrays that are the same for every pattern, as items for the runtime.
pub(crate) fn shared_arrays(root: &TokenStream) -> TokenStream {
    let (words, aligned) = (word_classes(), quote!(#root::__private::Aligned));
    let item = |array: &[u8]| {
        let name = format_ident!("{}", shared_name(array)?);
        let (len, literal) = (array.len(), Literal::byte_string(array));
        Some(quote!(pub static #name: #aligned<#len> = #aligned(*#literal);))
    };
    [words.nodes, words.leaves].into_iter().filter_map(item).collect()
}

/// The arrays of one matcher.
#[derive(Default)]
pub(crate) struct Headers {
    arrays: Vec<Array>,
    /// By address and length. Two engines may share an array, and so may the two targets.
    numbers: HashMap<(usize, usize), usize>,
    /// On a large target it is rustc's time that counts, which is least for plain literals.
    is_large: bool,
    /// Whether the target at hand has any header.
    has_written: bool,
    /// Whether it names an array that the runtime holds.
    shares: bool,
}

struct Array {
    len: usize,
    literal: Literal,
    /// Whether the target at hand has it.
    is_used: bool,
}

impl Headers {
    /// An expression that is `matcher` of the tables for the target being built.
    pub(crate) fn by_target<T>(
        root: &TokenStream,
        tables: &ByTarget<T>,
        matcher: &dyn Fn(&T, &mut Self) -> TokenStream,
    ) -> TokenStream {
        let mut headers = Self::default();
        let [large, small] =
            [(&tables.large, true), (&tables.small, false)].map(|(tables, is_large)| {
                headers.is_large = is_large;
                let (matcher, statics) =
                    (matcher(tables, &mut headers), headers.take_statics(root));
                // A matcher that has no header needs no name for the format.
                let import = std::mem::take(&mut headers.has_written)
                    .then(|| quote!(use #root::__private::format as kleene_format;));
                let shared = std::mem::take(&mut headers.shares)
                    .then(|| quote!(use #root::__private::shared as kleene_shared;));
                quote!({ #import #shared #statics #matcher })
            });
        quote!(#root::__private::by_target! { { #large } { #small } })
    }

    /// The expression for a header. Lexing one text is far quicker than building it token by token.
    pub(crate) fn expr(&mut self, header: &dyn Describe) -> TokenStream {
        let mut text = String::new();
        self.write(header, &mut text);
        self.has_written = true;
        lexed(&text)
    }

    fn write(&mut self, header: &dyn Describe, text: &mut String) {
        header.describe(&mut |value| match value {
            Value::Struct(path, fields) => {
                text.extend([path, "{"]);
                for &(name, field) in fields {
                    text.extend([name, ":"]);
                    self.write(field, text);
                    text.push(',');
                }
                text.push('}');
            }
            Value::Variant(path, None) => text.push_str(path),
            Value::Variant(path, Some(held)) => {
                text.extend([path, "("]);
                self.write(held, text);
                text.push(')');
            }
            Value::Number(number) => _ = write!(text, "{number}"),
            Value::Flag(flag) => _ = write!(text, "{flag}"),
            // An empty slice of a static would still keep it linked.
            Value::Bytes([]) => text.push_str("&[]"),
            Value::Bytes(bytes) if shared_name(bytes).is_some() => {
                text.extend(["&kleene_shared::", shared_name(bytes).unwrap_or_default(), " .0"]);
                self.shares = true;
            }
            Value::Bytes(bytes) if self.is_large && bytes.len() < ALIGNED_BYTES => {
                _ = write!(text, "{}", Literal::byte_string(bytes));
            }
            Value::Bytes(bytes) => {
                let inner = if bytes.len() >= ALIGNED_BYTES { " .0" } else { "" };
                _ = write!(text, "&KLEENE_TABLE_{}{inner}", self.number(bytes));
            }
        });
    }

    fn number(&mut self, bytes: &[u8]) -> usize {
        let identity = (bytes.as_ptr().addr(), bytes.len());
        let number = *self.numbers.entry(identity).or_insert(self.arrays.len());
        match self.arrays.get_mut(number) {
            Some(array) => array.is_used = true,
            None => self.arrays.push(Array {
                len: bytes.len(),
                literal: Literal::byte_string(bytes),
                is_used: true,
            }),
        }
        number
    }

    fn take_statics(&mut self, root: &TokenStream) -> TokenStream {
        let mut items = TokenStream::new();
        for (number, Array { len, literal, is_used }) in self.arrays.iter_mut().enumerate() {
            if std::mem::take(is_used) {
                let (name, aligned) =
                    (format_ident!("KLEENE_TABLE_{number}"), quote!(#root::__private::Aligned));
                items.extend(match *len >= ALIGNED_BYTES {
                    true => quote!(static #name: #aligned<#len> = #aligned(*#literal);),
                    false => quote!(static #name: [::core::primitive::u8; #len] = *#literal;),
                });
            }
        }
        items
    }
}
