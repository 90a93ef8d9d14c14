//! `file("path")`, and the reading of a file as an editor on any system would save it.

use super::Session;
use super::text;
use crate::failure::{Failure, Result};
use kleene_automata::error::Error;
use kleene_automata::flag_setting::FlagSetting;
use kleene_automata::limits::{Limit, MAX_PATTERN_BYTES};
use kleene_automata::syntax::ending::{ends_in_bare_space, has_bare_line_feed};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use std::path::{Path, PathBuf};
use std::{env, fs, io};
use syn::parse::ParseStream;

pub(super) const SPACE_ADVICE: &str = "remove it, or write `\\x20` for a space";

/// A file's text, with line feeds for its line ends and none at its end.
pub(super) struct File {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) text: String,
}

/// The one pattern in a file.
pub(super) fn pattern(input: ParseStream, session: &mut Session) -> Result<String> {
    let File { name, span, text } = File::read(input, session)?;
    if let Some(doubt) = doubt(&text, session.flags) {
        let origin = session.origin(span);
        session.warn(origin, format!("{name:?} {doubt}"));
    }
    Ok(text)
}

impl File {
    /// Takes its path, and has Cargo watch it.
    pub(super) fn read(input: ParseStream, session: &mut Session) -> Result<Self> {
        let (span, mut variables) = (input.span(), Vec::new());
        let name = text::path(input, &mut variables)?;
        // Only Cargo is sure to set this, and to an absolute path.
        let folder = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
        let path = folder.clone().unwrap_or_default().join(&name);
        let unreadable = |cause: &str| {
            let base = match folder {
                Some(_) => "the crate's `Cargo.toml`",
                None => "rustc's working directory, since `CARGO_MANIFEST_DIR` is not set",
            };
            Failure::new(
                span,
                format!("cannot read {name:?}: {cause}\nthe path is relative to {base}"),
            )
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
        let watched = watched(&name, folder.as_deref(), &path);
        let watched = watched.map(|path| quote!(::core::include_bytes!(#path)));
        let variables = variables.iter().map(|variable| quote!(::core::env!(#variable).as_bytes()));
        session.inputs.extend(watched.into_iter().chain(variables));
        Ok(Self { name, span, text: pattern })
    }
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
fn doubt(pattern: &str, flags: FlagSetting) -> Option<String> {
    Some(if pattern.is_empty() {
        "is empty, so its pattern is the empty string\nif that is meant, write `(?:)`".to_owned()
    } else if pattern.trim().is_empty() {
        "is blank, so its pattern is that white space\n\
         write `(?:)` for the empty string, or `\\x20` for a space"
            .to_owned()
    } else if ends_in_bare_space(pattern, flags) {
        format!("ends in white space, which is part of its pattern\n{SPACE_ADVICE}")
    } else if has_bare_line_feed(pattern, flags) {
        "has several lines, which are one pattern that matches their line ends too\n\
         write `lines(..)` for a pattern on each line, or `\\n` for a line feed, or begin the file with `(?x)`"
            .to_owned()
    } else {
        return None;
    })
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
