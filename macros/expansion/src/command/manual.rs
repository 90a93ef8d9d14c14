//! A page of the manual as rustdoc needs it: its links lead to modules, and its images are within it.

use crate::failure::{Failure, Result};
use proc_macro2::TokenStream;
use quote::quote;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};
use syn::LitStr;

/// The id of a heading of the manual that rustdoc keeps for itself. It gives that heading a number.
const TAKEN_ID: &str = "search";

pub(super) fn page(name: &LitStr) -> Result<TokenStream> {
    let folder =
        PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("manual");
    let text =
        fs::read_to_string(folder.join(name.value())).and_then(|text| for_rustdoc(&text, &folder));
    let text =
        text.map_err(|error| Failure::new(name.span(), format!("cannot read this page: {error}")))?;
    Ok(quote!(#text))
}

fn for_rustdoc(markdown: &str, folder: &Path) -> io::Result<String> {
    let (mut text, mut is_code) = (String::new(), false);
    for line in markdown.lines() {
        is_code ^= line.starts_with("```");
        let mut rest = line;
        while !is_code && let Some((before, after)) = rest.split_once("](") {
            let Some((target, later)) = after.split_once(')') else { break };
            text.extend([before, "](", &link(target, folder)?, ")"]);
            rest = later;
        }
        text.extend([rest, "\n"]);
    }
    Ok(text)
}

/// Anything that names no page, heading or image is left as it is.
fn link(target: &str, folder: &Path) -> io::Result<String> {
    let (file, id) = target.split_once('#').map_or((target, None), |(file, id)| (file, Some(id)));
    let id =
        id.map_or(String::new(), |id| format!("#{id}{}", if id == TAKEN_ID { "-1" } else { "" }));
    Ok(match file.strip_suffix(".md") {
        _ if target.contains(':') => target.to_owned(),
        Some(page) => format!("self::{}{id}", page.replace('-', "_")),
        None if file.ends_with(".svg") => {
            let mut address = "data:image/svg+xml,".to_owned();
            fs::read(folder.join(file))?.iter().for_each(|byte| _ = write!(address, "%{byte:02X}"));
            address
        }
        None => format!("{file}{id}"),
    })
}
