//! Writes the headers of `kleene-format` as Rust expressions, and their arrays as statics.
//!
//! A byte string is the form that rustc handles fastest, and a `static` keeps it to one copy however
//! often a `const` matcher is used.

use kleene_compiler::ByTarget;
use kleene_format::{Describe, Value};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use std::fmt::Write;

/// From this size on, vectors may load an array.
const ALIGNED_BYTES: usize = 256;

/// The arrays of one matcher.
#[derive(Default)]
pub(crate) struct Headers {
    arrays: Vec<Array>,
    /// For the target at hand: the statics, each a list of arrays that are linked together.
    statics: Vec<Vec<usize>>,
    /// On a small target, arrays that lie together save the code that would load their addresses. On
    /// a large one it is rustc's time that counts, and it takes least over plain literals.
    is_large: bool,
}

struct Array {
    /// Two engines may share an array, and so may the two targets.
    identity: (*const u8, usize),
    literal: Literal,
    /// Its static and its place in that, if the target at hand has it.
    place: Option<[usize; 2]>,
}

/// What a program links, or leaves out, as one.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Linked {
    Whole,
    ByField,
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
                quote!({ use #root::__private::format as kleene_format; #statics #matcher })
            });
        quote!(#root::__private::by_target! { #large #small })
    }

    /// The expression for a header. Lexing one text is far quicker than building it token by token.
    pub(crate) fn expr(&mut self, header: &dyn Describe, linked: Linked) -> TokenStream {
        let mut text = String::new();
        self.statics.push(Vec::new());
        self.write(header, linked, &mut text);
        // `proc_macro2` would first lex it all again, unoptimised.
        let tokens = match proc_macro::is_available() {
            true => text.parse::<proc_macro::TokenStream>().ok().map(TokenStream::from),
            false => text.parse().ok(),
        };
        tokens.unwrap_or_else(|| quote!(::core::compile_error!("a table could not be written")))
    }

    fn write(&mut self, header: &dyn Describe, linked: Linked, text: &mut String) {
        header.describe(&mut |value| match value {
            Value::Struct(path, fields) => {
                text.extend([path, "{"]);
                for &(name, field) in fields {
                    text.extend([name, ":"]);
                    self.statics.extend((linked == Linked::ByField).then(Vec::new));
                    self.write(field, Linked::Whole, text);
                    text.push(',');
                }
                text.push('}');
            }
            Value::Variant(path, None) => text.push_str(path),
            Value::Variant(path, Some(held)) => {
                text.extend([path, "("]);
                self.write(held, Linked::Whole, text);
                text.push(')');
            }
            Value::Number(number) => _ = write!(text, "{number}"),
            Value::Flag(flag) => _ = write!(text, "{flag}"),
            // An empty slice of a static would still keep it linked.
            Value::Bytes([]) => text.push_str("&[]"),
            Value::Bytes(bytes) if self.is_large && bytes.len() < ALIGNED_BYTES => {
                _ = write!(text, "{}", Literal::byte_string(bytes));
            }
            Value::Bytes(bytes) => {
                self.statics.extend(self.is_large.then(Vec::new));
                let [number, field] = self.place(bytes);
                let member =
                    if self.is_large { String::new() } else { " .1".repeat(field) + " .0" };
                let inner = if bytes.len() >= ALIGNED_BYTES { " .0" } else { "" };
                _ = write!(text, "&KLEENE_TABLE_{number}{member}{inner}");
            }
        });
    }

    fn place(&mut self, bytes: &[u8]) -> [usize; 2] {
        let identity = (bytes.as_ptr(), bytes.len());
        let array = self.arrays.iter().take_while(|array| array.identity != identity).count();
        if array == self.arrays.len() {
            self.arrays.push(Array { identity, literal: Literal::byte_string(bytes), place: None });
        }
        *self.arrays[array].place.get_or_insert_with(|| {
            let number = self.statics.len() - 1;
            self.statics[number].push(array);
            [number, self.statics[number].len() - 1]
        })
    }

    fn take_statics(&mut self, root: &TokenStream) -> TokenStream {
        let mut items = TokenStream::new();
        for (number, members) in std::mem::take(&mut self.statics).into_iter().enumerate() {
            let (mut all, private) = (None, quote!(#root::__private));
            for &member in members.iter().rev() {
                let Array { identity: (_, len), literal, place } = &mut self.arrays[member];
                let (of_type, value) = match *len >= ALIGNED_BYTES {
                    true => (quote!(#private::Aligned<#len>), quote!(#private::Aligned(*#literal))),
                    false => (quote!([::core::primitive::u8; #len]), quote!(*#literal)),
                };
                *place = None;
                all = Some(match all.unwrap_or_else(|| (quote!(()), quote!(()))) {
                    _ if self.is_large => (of_type, value),
                    (types, values) => (
                        quote!(#private::Arrays<#of_type, #types>),
                        quote!(#private::Arrays(#value, #values)),
                    ),
                });
            }
            let name = format_ident!("KLEENE_TABLE_{number}");
            items.extend(all.map(|(types, values)| quote!(static #name: #types = #values;)));
        }
        items
    }
}
