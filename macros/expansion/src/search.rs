//! The expressions for a search's engines, and for the values of its named groups.

use crate::failure::{Failure, Place, Result};
use crate::headers::{Headers, by_vectors, lexed};
use crate::parse::Session;
use crate::{code, emit};
use kleene_automata::groups::{Field, GroupInfo};
use kleene_automata::options::Options;
use kleene_engines::SearchTables;
use kleene_format::program::ProgramJobs;
use kleene_format::search::{EndEngine, GroupEngine, Search, StartEngine};
use kleene_format::streaming::StreamEngine;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::fmt::Write;

/// A part of a search that a matcher can have alone.
#[derive(Clone, Copy)]
pub(crate) enum Finder {
    End,
    Group,
}

/// How a search's program is run where it is optimised. A debug build always reads it as bytes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ProgramForm {
    Code,
    Bytes,
}

/// Holds the searches of one matcher to the limits on stack and on tables.
pub(crate) fn limit(
    searches: &[&SearchTables],
    options: &Options,
    place: Place,
    session: &mut Session,
) {
    let words = searches.iter().map(|search| search.stack_words()).fold(0, usize::max);
    session.limit_stack(words, options, place);
    let bytes = |vectors| searches.iter().map(|search| search.table_bytes(vectors)).sum();
    session.limit_tables(&bytes, options, Some(place));
}

/// The constants that each finder is made from.
fn constants(
    root: &TokenStream,
    tables: &SearchTables,
    headers: &mut Headers,
    form: ProgramForm,
) -> TokenStream {
    let (search, programs) = (headers.expr(&tables.search), programs(root, &tables.search, form));
    quote! {
        use #root::__private::search as kleene_search;
        const KLEENE_PARTS: kleene_search::Parts<'static> = {
            const KLEENE_HEADER: &kleene_format::search::Search<'static> = &#search.usable_by(#root::__private::VECTORS);
            kleene_search::Parts::new(KLEENE_HEADER, &KLEENE_HEADER.symbols())
        };
        #programs
    }
}

/// The program twice: for spans, where it writes no slots, and for groups.
fn programs(root: &TokenStream, search: &Search, form: ProgramForm) -> Option<TokenStream> {
    let (program, module) = (search.program?, quote!(kleene_search::program));
    let interpreted =
        quote!(&#module::Program::interpreted(KLEENE_PARTS.search, KLEENE_PARTS.symbols));
    let declaration = quote!(const KLEENE_PROGRAMS: [&#module::Program; 2]);
    let ProgramJobs { verifies, verifies_seldom, leads, tags, .. } = search.program_jobs;
    let verifies = verifies && !verifies_seldom;
    if form == ProgramForm::Bytes || !(verifies || leads || tags) {
        return Some(quote!(#declaration = [#interpreted; 2];));
    }
    let (code, frames) = (code::implementation(&program, &search.symbols), program.frames);
    // rustc optimises every instance that a constant names, whether or not it is called.
    let instances = [(verifies || leads, 0), (tags, program.slots)].map(|(is_used, slots)| match is_used {
        true => quote!(&#module::Program::emitted::<KleeneCode, #frames, #slots>(KLEENE_PARTS.search, KLEENE_PARTS.symbols)),
        false => interpreted.clone(),
    });
    Some(quote! {
        #[cfg(debug_assertions)]
        #declaration = [#interpreted; 2];
        #[cfg(not(debug_assertions))]
        #declaration = {
            use #module::{Class, Code, Cut, Machine, Stop, Test::{No, Unsure, Yes}, wide};
            // As one token, the code costs a debug build nothing to parse.
            #root::__private::expand! { [#root] items (#code) }
            [#(#instances),*]
        };
    })
}

/// What the engines of a finder are made from. `program` is a place among the [`programs`].
fn parts(words: usize, program: Option<usize>) -> String {
    match (words, program) {
        (0, None) => "KLEENE_PARTS".to_owned(),
        (_, None) => format!("KLEENE_PARTS.with::<{words}>(kleene_format::None)"),
        (_, Some(nth)) => {
            format!("KLEENE_PARTS.with::<{words}>(kleene_format::Some(KLEENE_PROGRAMS[{nth}]))")
        }
    }
}

/// A `'static` reference to one finder, in a block that has its [`constants`].
pub(crate) fn lone_finder(
    root: &TokenStream,
    (tables, part): (&SearchTables, Finder),
    headers: &mut Headers,
    form: ProgramForm,
) -> TokenStream {
    let constants = constants(root, tables, headers, form);
    let (name, finder) = match part {
        Finder::End => (quote!(EndFinder), borrowed(&end_finder(&tables.search))),
        Finder::Group => (quote!(GroupFinder), borrowed(&group_finder(&tables.search))),
    };
    quote!({ #constants const KLEENE_FINDER: &kleene_search::#name = #finder; KLEENE_FINDER })
}

/// A `'static` reference to a finder, for the value of a `const` item. Only there does rustc make a constant of each borrowed call.
fn borrowed(call: &str) -> TokenStream {
    lexed(&format!("&kleene_search::{call}"))
}

fn end_finder(search: &Search) -> String {
    let ProgramJobs { verifies, guards, leads, .. } = search.program_jobs;
    let parts = parts(search.span_scratch_words(), (verifies || guards || leads).then_some(0));
    let part = |name, is_there| match is_there {
        true => format!("&kleene_search::{name}::of(KLEENE_PARTS.search)"),
        false => "&kleene_format::None".to_owned(),
    };
    let skipper = match (search.prefilter.is_some(), search.sequence.is_some()) {
        (false, false) => "kleene_search::Skipper::NONE".to_owned(),
        (prefilter, sequence) => {
            format!(
                "kleene_search::Skipper::new({}, {})",
                part("Prefilter", prefilter),
                part("Sequence", sequence)
            )
        }
    };
    let (method, engine) = match search.end {
        EndEngine::Dfa(_) => {
            let dfa =
                format!("kleene_search::ForwardDfa::new({parts}, &KLEENE_PARTS.search.decoder())");
            return format!("EndFinder::by_dfa({parts}, &{dfa}, {skipper})");
        }
        EndEngine::FromEnd(_) => ("by_reverse_dfa", "ReverseDfa::new"),
        EndEngine::Attempts(_) => ("by_attempts", "Attempts::new"),
        EndEngine::PikeVm(_) => ("by_pike_vm", "SpanVm::new"),
        EndEngine::Compact(_) => ("by_compact_program", "CompactProgram::of_search"),
        EndEngine::Around(_) => {
            return format!(
                "EndFinder::around({parts}, &kleene_search::AroundFinder::new({parts}, {skipper}))"
            );
        }
    };
    format!("EndFinder::{method}({parts}, &kleene_search::{engine}({parts}), {skipper})")
}

fn start_finder(search: &Search) -> String {
    let parts = parts(search.span_scratch_words(), search.program_jobs.verifies.then_some(0));
    let (method, engine) = match search.start {
        StartEngine::Known => return "StartFinder::KNOWN".to_owned(),
        StartEngine::FixedLength(len) => return format!("StartFinder::by_length({len})"),
        StartEngine::ReverseDfa(_) => ("by_reverse_dfa", "ReverseDfa::new"),
        StartEngine::Attempts(_) => ("by_attempts", "Attempts::for_starts"),
        StartEngine::PikeVm(_) => ("by_pike_vm", "StartVm::new"),
    };
    format!("StartFinder::{method}(&kleene_search::{engine}({parts}))")
}

fn group_finder(search: &Search) -> String {
    let parts = parts(search.group_scratch_words(), search.program_jobs.tags.then_some(1));
    let (method, engine) = match search.groups {
        GroupEngine::None => return format!("GroupFinder::new({parts})"),
        GroupEngine::TaggedDfa(_) => ("by_tagged_dfa", "TaggedDfa::new"),
        GroupEngine::PikeVm(_) => ("by_pike_vm", "GroupVm::new"),
        GroupEngine::Compact(_) => ("by_compact_program", "CompactProgram::of_search"),
        GroupEngine::Around(_) => ("around", "AroundGroups::new"),
    };
    format!("GroupFinder::{method}({parts}, &kleene_search::{engine}({parts}))")
}

/// The calls that give a `Regex` the finders that only some have.
fn extras(tables: &SearchTables) -> TokenStream {
    let (mut text, parts) = (String::new(), parts(0, None));
    if tables.search.overrun_patience.is_some() {
        _ = write!(text, ".__guarded_by(&kleene_search::OverrunGuard::new({parts}))");
    }
    if tables.search.tester.is_some() {
        _ = write!(
            text,
            ".__tested_by(&kleene_search::EndFinder::by_dfa({parts}, \
            &kleene_search::ForwardDfa::tester({parts}), kleene_search::Skipper::NONE))"
        );
    }
    if let Some(streaming) = &tables.streaming {
        let words = streaming.scratch_words();
        let arguments = format!(
            "KLEENE_STREAMING, KLEENE_PARTS.symbols, kleene_search::Scratch::on_stack::<{words}>()"
        );
        let around = match streaming.engine {
            StreamEngine::Plain(_) => "kleene_format::None".to_owned(),
            StreamEngine::Around(_) => format!("kleene_search::AroundStream::new({arguments})"),
        };
        _ = write!(
            text,
            ".__streamed_by(&kleene_search::StreamFinder::new({arguments}, &{around}))"
        );
    }
    lexed(&text)
}

/// A `Regex` with room for so many groups.
pub(crate) fn regex(
    session @ Session { root, .. }: &Session,
    tables: &SearchTables,
    (pattern, groups): (&str, &GroupInfo),
    capacity: usize,
    bytes: bool,
) -> TokenStream {
    let (names, haystack) =
        (groups.names.iter().map(|name| emit::option(name.as_deref())), emit::haystack(bytes));
    let (static_len, private) = (emit::option(groups.static_len), quote!(#root::__private));
    let names = quote!(&#private::GroupNames { names: &[#(#names),*], static_len: #static_len });
    Headers::block(session, &|headers| {
        let table_bytes = by_vectors(root, &|vectors| tables.table_bytes(vectors));
        let [ends, starts, groups] =
            [end_finder, start_finder, group_finder].map(|call| borrowed(&call(&tables.search)));
        let (constants, extras) =
            (constants(root, tables, headers, ProgramForm::Code), extras(tables));
        let streaming = tables.streaming.map(|streaming| {
            let header = headers.expr(&streaming);
            quote!(const KLEENE_STREAMING: &kleene_format::streaming::Streaming<'static> = &#header;)
        });
        quote! {
            #constants
            #streaming
            const KLEENE_REGEX: #root::Regex<#capacity, #haystack> = #root::Regex::__new(
                #ends, #starts, #groups,
                &#private::Pattern { text: #pattern, groups: #names, table_bytes: #table_bytes },
            )#extras;
            KLEENE_REGEX
        }
    })
}

/// A named group as a field or a variable.
pub(crate) struct Binding {
    pub(crate) name: Ident,
    pub(crate) of_type: TokenStream,
    is_certain: bool,
}

impl Binding {
    /// `text` is the type of a reference to the haystack. The name is resolved where `place` begins.
    pub(crate) fn new(
        field: &Field,
        text: &TokenStream,
        place: Place,
        advice: &str,
    ) -> Result<Self> {
        if !field.is_identifier() {
            return Err(Failure::new(
                place,
                format!("the group name {:?} cannot be {advice}", field.name),
            ));
        }
        let (name, is_certain) = (Ident::new_raw(&field.name, place.0), field.is_certain);
        let of_type = if is_certain { text.clone() } else { quote!(::core::option::Option<#text>) };
        Ok(Self { name, of_type, is_certain })
    }

    /// An expression for the text of whichever of the groups with these numbers took part.
    pub(crate) fn value(&self, groups: &Ident, numbers: &[usize]) -> TokenStream {
        let (text, some) =
            (Ident::new("__kleene_text", Span::mixed_site()), quote!(::core::option::Option::Some));
        let (getter, found) = match self.is_certain {
            true => (quote!(__certain), quote!(#text)),
            false => (quote!(__optional), quote!(#some(#text))),
        };
        let (others, last) = numbers.split_at(numbers.len() - 1);
        let last = quote!(#groups.#getter(#(#last)*));
        match others {
            [] => last,
            _ => {
                quote!(#(if let #some(#text) = #groups.__optional(#others) { #found } else)* { #last })
            }
        }
    }
}

/// Allowing a lint is itself an error where it is forbidden, so this is done only if it is needed.
pub(crate) fn allow_any_case(fields: &[Field]) -> Option<TokenStream> {
    fields.iter().any(|field| !field.is_snake_case()).then(|| quote!(#[allow(non_snake_case)]))
}
