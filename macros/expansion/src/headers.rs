//! Writes the headers of `kleene-format` as Rust expressions, and their arrays as statics.
//!
//! A byte string is the form that rustc handles fastest, and a `static` keeps it to one copy however
//! often a `const` matcher is used.

use crate::parse::Session;
use kleene_engines::{Target, shared_name};
use kleene_format::vectors::Vectors;
use kleene_format::{Describe, Value};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::collections::HashMap;
use std::fmt::Write;

/// From this size on, an array is a static on any target.
const STATIC_BYTES: usize = 256;

/// Whether vectors may load an array of this size.
fn is_aligned(len: usize) -> bool {
    len >= STATIC_BYTES && len.is_multiple_of(16)
}

/// The value for the vectors of the target being built.
pub(crate) fn by_vectors<T: ToTokens + PartialEq>(
    root: &TokenStream,
    value: &dyn Fn(Vectors) -> T,
) -> TokenStream {
    let values = Vectors::ALL.map(value);
    if values.iter().all(|value| *value == values[0]) {
        return values[0].to_token_stream();
    }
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
    let item = |(name, array): (String, &[u8])| {
        let (name, aligned) = (format_ident!("{name}"), quote!(#root::__private::Aligned));
        let (len, literal) = (array.len(), Literal::byte_string(array));
        quote!(pub static #name: #aligned<#len> = #aligned(*#literal);)
    };
    kleene_engines::shared_arrays().into_iter().map(item).collect()
}

/// The arrays of one matcher.
#[derive(Default)]
pub(crate) struct Headers {
    /// Each with its length.
    arrays: Vec<(usize, Literal)>,
    /// By address and length. Two engines may share an array.
    numbers: HashMap<(usize, usize), usize>,
    /// On a large target it is rustc's time that counts, which is least for plain literals.
    is_large: bool,
    /// Whether it has any header.
    has_written: bool,
    /// Whether it names an array that the runtime holds.
    shares: bool,
}

impl Headers {
    /// A block that ends in what `matcher` gives, and has the arrays of the headers that it writes.
    pub(crate) fn block(
        Session { root, target, .. }: &Session,
        matcher: &dyn Fn(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let mut headers = Self { is_large: *target == Target::Large, ..Self::default() };
        let (matcher, statics) = (matcher(&mut headers), headers.statics(root));
        let import =
            headers.has_written.then(|| quote!(use #root::__private::format as kleene_format;));
        let shared = headers.shares.then(|| quote!(use #root::__private::shared as kleene_shared;));
        quote!({ #import #shared #statics #matcher })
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
            Value::Borrowed(held) => {
                text.push_str("&const {");
                self.write(held, text);
                text.push('}');
            }
            Value::Number(number) => _ = write!(text, "{number}"),
            Value::Flag(flag) => _ = write!(text, "{flag}"),
            // An empty slice of a static would still keep it linked.
            Value::Bytes([]) => text.push_str("&[]"),
            Value::Bytes(bytes) => self.write_array(bytes, text),
        });
    }

    fn write_array(&mut self, bytes: &[u8], text: &mut String) {
        _ = match shared_name(bytes) {
            Some(name) => {
                self.shares = true;
                write!(text, "&kleene_shared::{name} .0")
            }
            None if self.is_large && bytes.len() < STATIC_BYTES => {
                write!(text, "{}", Literal::byte_string(bytes))
            }
            None => write!(
                text,
                "&KLEENE_TABLE_{}{}",
                self.number(bytes),
                if is_aligned(bytes.len()) { " .0" } else { "" }
            ),
        };
    }

    fn number(&mut self, bytes: &[u8]) -> usize {
        let identity = (bytes.as_ptr().addr(), bytes.len());
        *self.numbers.entry(identity).or_insert_with(|| {
            self.arrays.push((bytes.len(), Literal::byte_string(bytes)));
            self.arrays.len() - 1
        })
    }

    fn statics(&self, root: &TokenStream) -> TokenStream {
        let item = |(number, (len, literal)): (usize, &(usize, Literal))| {
            let (name, aligned) =
                (format_ident!("KLEENE_TABLE_{number}"), quote!(#root::__private::Aligned));
            match is_aligned(*len) {
                true => quote!(static #name: #aligned<#len> = #aligned(*#literal);),
                false => quote!(static #name: [::core::primitive::u8; #len] = *#literal;),
            }
        };
        self.arrays.iter().enumerate().map(item).collect()
    }
}
