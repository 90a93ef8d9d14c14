//! `file("path")`: a pattern as an editor on any system would save it.

use super::Session;
use super::text::string;
use crate::failure::{Failure, Result};
use kleene_automata::error::Error;
use kleene_automata::limits::{Limit, MAX_PATTERN_BYTES};
use kleene_automata::syntax::ending::ends_in_bare_space;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::path::{Path, PathBuf};
use std::{env, fs, io};
use syn::parse::ParseStream;

pub(super) fn read(input: ParseStream, session: &mut Session) -> Result<String> {
    let span = input.span();
    let name = string(input)?;
    // Only Cargo is sure to set this, and to an absolute path.
    let folder = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    let path = folder.clone().unwrap_or_default().join(&name);
    let unreadable = |cause: &str| {
        let base = match folder {
            Some(_) => "the crate's `Cargo.toml`",
            None => "rustc's working directory, since `CARGO_MANIFEST_DIR` is not set",
        };
        Failure::new(span, format!("cannot read {name:?}: {cause}\nthe path is relative to {base}"))
    };
    let cause = |error: io::Error| match error.kind() {
        io::ErrorKind::NotFound => unreadable("there is no such file"),
        kind => unreadable(&kind.to_string()),
    };
    let metadata = fs::metadata(&path).map_err(cause)?;
    if !metadata.is_file() {
        return Err(unreadable("it is not a file"));
    }
    // Dropping carriage returns can halve a file, and no more.
    if metadata.len() > 2 * MAX_PATTERN_BYTES as u64 {
        return Err(Failure::new(span, Error::from(Limit::PatternBytes)));
    }
    let pattern = decode(&fs::read(&path).map_err(cause)?).map_err(|cause| {
        Failure::new(span, format!("{name:?} is not UTF-8: {cause}\nsave it as UTF-8"))
    })?;
    // It would not end a `(?x)` comment, which would then swallow the rest of the pattern.
    if pattern.contains('\r') {
        let advice = r"end its lines with LF or CRLF, and write `\r` to match one";
        return Err(Failure::new(
            span,
            format!("{name:?} has a carriage return with no line feed\n{advice}"),
        ));
    }
    if let Some(doubt) = doubt(&pattern) {
        let origin = session.origin(span);
        session.warn(origin, format!("{name:?} {doubt}"));
    }
    session.files.extend(watched(&name, folder.as_deref(), &path));
    Ok(pattern)
}

/// The path for `include_bytes!`, which would take a relative one from the source file. Where it can, it
/// names the variable, so that the expansion is the same wherever the crate is.
fn watched(name: &str, folder: Option<&Path>, path: &Path) -> Option<TokenStream> {
    if folder.is_some_and(Path::is_absolute) && Path::new(name).is_relative() {
        return Some(quote!(::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #name)));
    }
    Some(std::path::absolute(path).ok()?.to_str()?.to_token_stream())
}

/// What an editor does not show, and yet changes the pattern.
fn doubt(pattern: &str) -> Option<&'static str> {
    if pattern.is_empty() {
        Some("is empty, so its pattern is the empty string\nif that is meant, write `(?:)`")
    } else if pattern.trim().is_empty() {
        Some(
            "is blank, so its pattern is that white space\n\
             write `(?:)` for the empty string, or `\\x20` for a space",
        )
    } else if ends_in_bare_space(pattern) {
        Some(
            "ends in white space, which is part of its pattern\n\
             remove it, or write `\\x20` for a space",
        )
    } else {
        None
    }
}

fn decode(bytes: &[u8]) -> std::result::Result<String, String> {
    if matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
        return Err("it begins with the byte-order mark of UTF-16".to_owned());
    }
    // ASCII in UTF-16 is valid UTF-8, and would silently be a different pattern.
    if bytes.contains(&0) {
        return Err(r"it holds NUL bytes, as UTF-16 does (to match one, write `\x00`)".to_owned());
    }
    let text = str::from_utf8(bytes).map_err(|error| {
        let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
        format!("line {line} has the byte 0x{:02X}", bytes[error.valid_up_to()])
    })?;
    Ok(text.trim_start_matches('\u{FEFF}').trim_end_matches(['\r', '\n']).replace("\r\n", "\n"))
}
