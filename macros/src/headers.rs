//! Writes the headers of `kleene-format` as Rust expressions, and their arrays as statics.
//!
//! A byte string is the form that rustc handles fastest, and a `static` keeps it to one copy however
//! often a `const` matcher is used.

use kleene_compiler::ByTarget;
use kleene_format::{Describe, Value};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use std::fmt::Write;

/// An array no longer than this stands in its header, where an optimiser can fold it away.
const INLINE_BYTES: usize = 32;
/// From this size on, vectors may load an array.
const ALIGNED_BYTES: usize = 256;

/// The arrays of one matcher.
#[derive(Default)]
pub(crate) struct Headers {
    /// Each array's address and length, its literal, and whether the target at hand uses it.
    arrays: Vec<((*const u8, usize), Literal, bool)>,
}

impl Headers {
    /// An expression that is `matcher` of the tables for the target being built.
    pub(crate) fn by_target<T>(
        root: &TokenStream,
        tables: &ByTarget<T>,
        matcher: &dyn Fn(&T, &mut Self) -> TokenStream,
    ) -> TokenStream {
        let mut headers = Self::default();
        let [large, small] = [&tables.large, &tables.small].map(|tables| {
            let (matcher, statics) = (matcher(tables, &mut headers), headers.statics(root));
            quote!({ use #root::__private::format as kleene_format; #statics #matcher })
        });
        quote!(#root::__private::by_target! { #large #small })
    }

    /// The expression for a header. Lexing one text is far quicker than building it token by token.
    pub(crate) fn expr(&mut self, header: &dyn Describe) -> TokenStream {
        let mut text = String::new();
        self.write(header, &mut text);
        text.parse()
            .unwrap_or_else(|_| quote!(::core::compile_error!("a table could not be written")))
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
            Value::Bytes(bytes) if bytes.len() <= INLINE_BYTES => {
                _ = write!(text, "b\"{}\"", bytes.escape_ascii());
            }
            Value::Bytes(bytes) => {
                let field = if bytes.len() >= ALIGNED_BYTES { ".0" } else { "" };
                _ = write!(text, "&KLEENE_TABLE_{}{field}", self.number(bytes));
            }
        });
    }

    fn number(&mut self, bytes: &[u8]) -> usize {
        let key = (bytes.as_ptr(), bytes.len());
        let number = self.arrays.iter().take_while(|array| array.0 != key).count();
        if number == self.arrays.len() {
            self.arrays.push((key, Literal::byte_string(bytes), true));
        }
        self.arrays[number].2 = true;
        number
    }

    /// The arrays that have been used since the last call.
    fn statics(&mut self, root: &TokenStream) -> TokenStream {
        let mut statics = TokenStream::new();
        for (number, ((_, len), literal, is_used)) in self.arrays.iter_mut().enumerate() {
            let name = format_ident!("KLEENE_TABLE_{number}");
            statics.extend(std::mem::take(is_used).then(|| match *len >= ALIGNED_BYTES {
                true => quote!(static #name: #root::__private::Storage<#len> = #root::__private::Storage(*#literal);),
                false => quote!(static #name: [::core::primitive::u8; #len] = *#literal;),
            }));
        }
        statics
    }
}
