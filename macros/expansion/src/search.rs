//! The expressions for a search's engines, and for the values of its named groups.

use crate::failure::{Failure, Place, Result};
use crate::headers::{Headers, by_vectors, lexed};
use crate::parse::Session;
use crate::{code, emit};
use kleene_automata::groups::{Field, GroupInfo};
use kleene_automata::options::Options;
use kleene_engines::SearchTables;
use kleene_format::program::ProgramJobs;
use kleene_format::search::{EndEngine, GroupEngine, Search};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// One of the three parts of a search.
#[derive(Clone, Copy)]
pub(crate) enum Finder {
    End,
    Start,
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

/// The constants that each [`finder`] is made from.
pub(crate) fn constants(
    root: &TokenStream,
    tables: &SearchTables,
    headers: &mut Headers,
    form: ProgramForm,
) -> TokenStream {
    let (search, programs) = (headers.expr(&tables.search), programs(root, &tables.search, form));
    quote! {
        const KLEENE_HEADER: &kleene_format::search::Search<'static> = &#search.usable_by(#root::__private::VECTORS);
        const KLEENE_SYMBOLS: &kleene_format::symbols::Symbols<'static> = &{ KLEENE_HEADER.symbols };
        #programs
    }
}

/// The program twice: for spans, where it writes no slots, and for groups.
fn programs(root: &TokenStream, search: &Search, form: ProgramForm) -> Option<TokenStream> {
    let (program, module) = (search.program?, quote!(#root::__private::program));
    let interpreted = quote!(&#module::Program::interpreted(KLEENE_HEADER, KLEENE_SYMBOLS));
    let declaration = quote!(const KLEENE_PROGRAMS: [&#module::Program; 2]);
    let ProgramJobs { verifies, leads, tags, .. } = search.program_jobs;
    if form == ProgramForm::Bytes || !(verifies || leads || tags) {
        return Some(quote!(#declaration = [#interpreted; 2];));
    }
    let (code, frames) = (lexed(&code::implementation(&program, &search.symbols)), program.frames);
    // rustc optimises every instance that a constant names, whether or not it is called.
    let instances = [(verifies || leads, 0), (tags, program.slots)].map(|(is_used, slots)| match is_used {
        true => quote!(&#module::Program::emitted::<KleeneCode, #frames, #slots>(KLEENE_HEADER, KLEENE_SYMBOLS)),
        false => interpreted.clone(),
    });
    Some(quote! {
        #[cfg(debug_assertions)]
        #declaration = [#interpreted; 2];
        #[cfg(not(debug_assertions))]
        #declaration = {
            use #module::{Class, Code, Cut, Machine, Stop, Test::{No, Unsure, Yes}, wide};
            #code
            [#(#instances),*]
        };
    })
}

/// A `'static` reference to it.
pub(crate) fn finder(
    root: &TokenStream,
    SearchTables { search, .. }: &SearchTables,
    part: Finder,
) -> TokenStream {
    let (name, words) = match part {
        Finder::End => (quote!(EndFinder), search.span_scratch_words()),
        Finder::Start => (quote!(StartFinder), search.span_scratch_words()),
        Finder::Group => (quote!(GroupFinder), search.group_scratch_words()),
    };
    let private = quote!(#root::__private);
    let tables = quote!(KLEENE_HEADER, KLEENE_SYMBOLS, #private::Scratch::on_stack::<#words>());
    let ProgramJobs { verifies, guards, leads, tags, .. } = search.program_jobs;
    let program = emit::option(match part {
        Finder::End => (verifies || guards || leads).then(|| quote!(KLEENE_PROGRAMS[0])),
        Finder::Start => verifies.then(|| quote!(KLEENE_PROGRAMS[0])),
        Finder::Group => tags.then(|| quote!(KLEENE_PROGRAMS[1])),
    });
    let call = match (part, search.end, search.groups) {
        (Finder::End, EndEngine::Around(_), _) => {
            quote!(around(KLEENE_HEADER, &const { #private::AroundFinder::new(#tables, #program) }))
        }
        (Finder::Group, _, GroupEngine::Around(_)) => {
            quote!(around(&const { #private::AroundGroups::new(#tables) }, #program))
        }
        _ => quote!(new(#tables, #program)),
    };
    quote!(&const { #private::#name::#call })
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
        let guard = match tables.search.overrun_patience.is_some() {
            true => quote!(const { #private::OverrunGuard::new(KLEENE_HEADER) }),
            false => emit::option(None::<usize>),
        };
        let [ends, starts, groups] =
            [Finder::End, Finder::Start, Finder::Group].map(|part| finder(root, tables, part));
        let constants = constants(root, tables, headers, ProgramForm::Code);
        let tested = tables.search.tester.map(|_| {
            quote!(.__tested_by(&const { #private::EndFinder::tester(KLEENE_HEADER, KLEENE_SYMBOLS) }))
        });
        let streamed = tables.streaming.map(|streaming| {
            let (words, streaming) = (streaming.scratch_words(), headers.expr(&streaming));
            let scratch = quote!(#private::Scratch::on_stack::<#words>());
            quote!(.__streamed_by(&const { #private::StreamFinder::new(#streaming, KLEENE_SYMBOLS, #scratch) }))
        });
        quote! {
            #constants
            const KLEENE_REGEX: #root::Regex<#capacity, #haystack> = #root::Regex::__new(
                #ends, &#guard, #starts, #groups,
                &#private::Pattern { text: #pattern, groups: #names, table_bytes: #table_bytes },
            )#tested #streamed;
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
