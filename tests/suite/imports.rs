//! Imports run one way: from each module to those before it, and never in a circle within one.

use kleene::{Regex, regex};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// Each crate's modules, lowest first. Cargo holds the order of the crates.
const ORDERS: [(&str, &str); 6] = [
    (
        "macros/automata/src",
        "sort id intern limits error work options flag_setting lookalike expr alphabet context syntax groups numeral tree \
         machine nfa classes dfa around lexer",
    ),
    ("macros/languages/src", "product language context_free proof convert lexer switch"),
    (
        "macros/engines/src",
        "arena engine overrides tuning cycles long_paths reach kernel search plan tables explain driver",
    ),
    (
        "macros/expansion/src",
        "failure warning emit definition parse headers room field named_field code search command invocation",
    ),
    (
        "runtime/matchers/src",
        "hint tuning target utf8 vector decoder reader skip window compact stream kernel known_paths around lexer search instances",
    ),
    (
        "runtime/src",
        "haystack misuse convert stream_error field dfa lexer regex set record switch macros bytes manual",
    ),
];

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) if stem(path) == "tests" => Vec::new(),
        Err(_) => vec![path.to_owned()],
    }
}

/// A file without its comments and its unit tests.
fn code(file: &Path) -> String {
    let text = fs::read_to_string(file).unwrap();
    regex!("//.*").replace_all(text.split("#[cfg(test)]").next().unwrap(), "").into_owned()
}

/// The first segment of each path that `start` finds the beginning of.
fn named_after(start: Regex, code: &str) -> Vec<String> {
    let words = |rest: &str| -> Vec<String> {
        let list = regex!(r"^\{[^;]*;|^\w+").find(rest).map_or("", |found| found.as_str());
        let list = regex!(r"::(?:\w+|\{[^{}]*\})").replace_all(list, "");
        regex!(r"\w+").find_iter(&list).map(|word| word.as_str().to_owned()).collect()
    };
    start.find_iter(code).flat_map(|found| words(&code[found.end()..])).collect()
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap().to_str().unwrap().to_owned()
}

#[test]
fn a_module_imports_only_those_before_it() {
    for (folder, order) in ORDERS {
        let order: Vec<&str> = order.split_whitespace().collect();
        let mut imports = 0;
        for module in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if stem(&module) == "lib" {
                continue;
            }
            let place = order.iter().position(|&name| name == stem(&module));
            let allowed =
                &order[..=place.unwrap_or_else(|| panic!("{module:?} is not in the order"))];
            for file in sources(&module) {
                // What `bytes` re-exports by the root's names is no dependency of another module.
                for name in named_after(regex!(r"(?:^|[^$\w])crate::"), &code(&file)) {
                    assert!(
                        allowed.contains(&name.as_str()) || stem(&module) == "bytes",
                        "{file:?} imports `{name}`"
                    );
                    imports += 1;
                }
            }
        }
        assert!(imports >= order.len(), "too few imports were found in {folder}");
    }
}

/// The pairs of a folder's children in which the first imports the second, directly or by a name
/// that their parent re-exports.
fn sibling_imports(folder: &Path) -> BTreeSet<(String, String)> {
    let parent = code(&folder.join("mod.rs"));
    let home = |name: String| {
        let exports = regex!(r"use (\w+)::([^;]*);");
        let is_listed =
            |list: &str| regex!(r"\w+").find_iter(list).any(|word| word.as_str() == name);
        let export = exports.captures_iter(&parent).find(|export| is_listed(&export[2]));
        export.map_or(name.clone(), |export| export[1].to_owned())
    };
    let mut pairs = BTreeSet::new();
    for child in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let file = if child.is_dir() { child.join("mod.rs") } else { child.clone() };
        for name in named_after(regex!(r"\bsuper::"), &code(&file)).into_iter().map(home) {
            pairs.extend(
                (name != stem(&child) && stem(&child) != "mod").then(|| (stem(&child), name)),
            );
        }
    }
    pairs
}

#[test]
fn no_files_of_a_folder_form_a_circle() {
    let parents = ORDERS
        .iter()
        .flat_map(|order| sources(Path::new(order.0)))
        .filter(|file| stem(file) == "mod");
    let mut imports = 0;
    for folder in parents.map(|file| file.parent().unwrap().to_owned()) {
        let mut pairs = sibling_imports(&folder);
        imports += pairs.len();
        while let Some(leaf) =
            pairs.iter().find(|pair| pairs.iter().all(|other| other.0 != pair.1)).cloned()
        {
            pairs.remove(&leaf);
        }
        assert!(pairs.is_empty(), "{folder:?} has a circle among {pairs:?}");
    }
    assert!(imports > 50, "too few imports were found");
}

#[test]
fn a_name_means_one_type_in_the_compiler() {
    let (mut names, definition) =
        (BTreeSet::new(), regex!(r"(?m)^(?:pub\S* )?(?:struct|enum) (\w+)"));
    for file in ORDERS[..3].iter().flat_map(|order| sources(Path::new(order.0))) {
        for found in definition.captures_iter(&code(&file)) {
            assert!(names.insert(found[1].to_owned()), "{file:?} defines a second `{}`", &found[1]);
        }
    }
    assert!(names.len() > 50, "too few types were found");
}
