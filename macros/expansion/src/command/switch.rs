//! `switch!`: one DFA picks the arm, and then that arm's own engine finds its groups. For size, one program may do both.

use super::{LANGUAGE_SETTINGS, MATCHER_SETTINGS};
use crate::emit;
use crate::failure::{Failure, Place, Result};
use crate::headers::Headers;
use crate::parse::{Session, Setting, Settings, more, rust, then};
use crate::search::{self, Binding, Finder};
use kleene_automata::error::Error;
use kleene_automata::expr::Expr;
use kleene_automata::groups::{Field, named_groups};
use kleene_automata::id::Origin;
use kleene_automata::options::Options;
use kleene_automata::syntax::pattern::Reported;
use kleene_engines::{Arena, Compiler, Scope, SearchTables, SwitchTables, Template};
use kleene_languages::switch::Arm;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::Token;
use syn::parse::ParseStream;

/// A message quotes no more of an arm's language than this many characters.
const LABEL_CHARS: usize = 60;

/// What an arm has beside its language.
struct Written {
    /// The tokens that spell the arm's language.
    tokens: Vec<TokenTree>,
    body: TokenStream,
}

/// The named groups of an arm, and the engines that find them once a DFA has picked it.
struct Groups<'a> {
    fields: Vec<Field>,
    /// The numbers of all their groups. The engines number them anew, from 1.
    kept: Vec<u32>,
    tables: SearchTables<'a>,
}

/// The variables that all the arms share.
struct Shared {
    text: Ident,
    /// The groups that a program finds.
    groups: Ident,
    /// Whether there is such a program.
    has_program: bool,
    haystack: TokenStream,
}

pub(super) fn run(
    bytes: bool,
    input: ParseStream,
    session: &mut Session,
) -> Result<Option<TokenStream>> {
    let (first, subject) = (input.span(), rust::expression(input)?);
    let Some(place) = rust::place(&subject).filter(|_| !input.peek(Token![=>])) else {
        let message = "expected the text to match, before the arms\nwrite `switch!(text, \"..\" => .., _ => ..)`";
        return Err(Failure::new(first, message));
    };
    then(input, "an arm, as in `\"..\" => ..`")?;
    let (mut arms, mut written, mut settings) = (
        Vec::new(),
        Vec::new(),
        Settings::new(&[LANGUAGE_SETTINGS, MATCHER_SETTINGS, &[Setting::MaxStack]]),
    );
    while !input.is_empty() {
        if Settings::is_next(input) && !input.peek2(Token![=>]) {
            settings.read_one(input)?;
            more(input)?;
        } else {
            let (arm, as_written) = read_arm(input, session)?;
            arms.push(arm);
            written.push(as_written);
        }
    }
    if session.is_waiting_for_names() {
        return Ok(None);
    }
    settings.options.bytes = bytes;
    let (options, arena) = (&settings.options, &Arena::default());
    // After an error the arms are still emitted, so that their bodies give no further ones.
    let table = match session.compiler(options, arena).switch(&arms) {
        Ok(table) => Some(table),
        Err(errors) => {
            let whole = session.origin(place);
            session.fail_with(&Vec::from_iter(errors.into_iter().map(|error| error.or_at(whole))));
            None
        }
    };
    let [text, groups] =
        ["__kleene_text", "__kleene_arms"].map(|name| Ident::new(name, Span::mixed_site()));
    let has_program = matches!(table, Some(SwitchTables::Program(..)));
    let shared = &Shared { text, groups, has_program, haystack: emit::haystack(bytes) };
    let (mut cases, mut binders) = (Vec::new(), Vec::new());
    for (number, (arm, Written { tokens, body })) in arms.iter().zip(&written).enumerate() {
        let bound = arm.language.as_ref().map(|language| {
            let Some(groups) =
                groups_of(language, session.compiler(options, arena), options, session)?
            else {
                return Ok(TokenStream::new());
            };
            let variables = variables((language, tokens), &groups, shared, session);
            binders.push((groups, session.place(language.origin)));
            variables
        });
        let bound = bound.transpose().unwrap_or_else(|failure| {
            session.failures.extend(table.is_some().then_some(failure));
            arm.language.as_ref().map(|language| placeholders(language, &shared.text, session))
        });
        let case = if number + 1 == arms.len() { quote!(_) } else { emit::option(Some(number)) };
        let body = match &Vec::from_iter(body.clone())[..] {
            // Twice in braces, it would get a warning.
            [only] if bound.as_ref().is_none_or(TokenStream::is_empty) => quote!(#only),
            _ => quote!({ #bound match () { () => #body } }),
        };
        cases.push(quote!(#case => #body,));
    }
    if cases.is_empty() {
        return Ok(Some(TokenStream::new()));
    }
    if let Some(table) = &table {
        limit((table, &binders), options, place, session);
    }
    let (items, root, Shared { text, groups, haystack, .. }) =
        (session.take_items(), &session.root, shared);
    let rule = table.map_or(emit::option(Some(0_usize)), |table| rule(&table, shared, session));
    let most = binders.iter().map(|(groups, _)| groups.kept.len()).fold(0, usize::max);
    let room = match has_program {
        true => quote!(&mut (#root::__private::ArmGroups {
            spans: &mut [#root::__private::NO_SPAN; #most],
            texts: &mut [#text; #most],
        })),
        false => quote!(()),
    };
    Ok(Some(quote! {
        match ::core::convert::identity::<&#haystack>(#subject) {
            #text => match #room {
                #groups => match { #items let _ = &#groups; #rule } { #(#cases)* }
            }
        }
    }))
}

/// An expression for the number of the arm.
fn rule(table: &SwitchTables, shared: &Shared, session: &Session) -> TokenStream {
    let (Shared { text, groups, .. }, root) = (shared, &session.root);
    Headers::block(session, &|headers| match table {
        SwitchTables::Dfa(dfa) => {
            let dfa = headers.expr(dfa);
            quote!(#root::__private::rule(
                &const { let table = #dfa; table.check(); table },
                ::core::convert::AsRef::<[::core::primitive::u8]>::as_ref(#text),
            ))
        }
        SwitchTables::Program(program, symbols) => {
            let (program, symbols) = (headers.expr(program), headers.expr(symbols));
            quote! {
                const KLEENE_SYMBOLS: &kleene_format::symbols::Symbols<'static> = &#symbols;
                #groups.choose(&const { #root::__private::CompactProgram::new(#program, KLEENE_SYMBOLS) }, #text)
            }
        }
    })
}

/// The engines of the arms count only where no program stands in for them.
fn limit(
    (table, binders): (&SwitchTables, &[(Groups, Place)]),
    options: &Options,
    place: Place,
    session: &mut Session,
) {
    let binders = if let SwitchTables::Dfa(_) = table { binders } else { &[] };
    for (Groups { tables, .. }, place) in binders {
        session.limit_stack(tables.search.group_scratch_words(), options, *place);
    }
    let of_arms = binders.iter().map(|(groups, _)| groups.tables.group_bytes());
    let bytes = |_| table.table_bytes() + of_arms.clone().sum::<usize>();
    session.limit_tables(&bytes, options, Some(place));
}

fn read_arm(input: ParseStream, session: &mut Session) -> Result<(Arm, Written)> {
    let (mut start, first) = (input.cursor(), input.span());
    if input.peek(Token![#]) {
        let message = "an arm cannot have an attribute, because all arms share one DFA\nput it on the whole `switch!`, or inside the body";
        return Err(Failure::new(first, message));
    }
    let language = if input.parse::<Option<Token![_]>>()?.is_some() {
        None
    } else {
        Some(session.expr(input)?)
    };
    let mut tokens = Vec::new();
    while let Some((token, rest)) = start.token_tree().filter(|_| start < input.cursor()) {
        tokens.push(token);
        start = rest;
    }
    if input.peek(Token![if]) {
        let message = "an arm cannot have a guard, because the DFA alone picks it\ntest the condition in the body, or narrow the language with `&` or `-`";
        return Err(input.error(message).into());
    }
    let arrow_span = input
        .parse::<Token![=>]>()
        .map_err(|error| Failure::new(error.span(), "expected `=>` and the arm's body"))?
        .spans[0];
    let (body, needs_comma) = rust::arm_body(input)?;
    if body.is_empty() {
        return Err(Failure::new(arrow_span, "expected the arm's body after `=>`"));
    } else if input.parse::<Option<Token![,]>>()?.is_none() && needs_comma && !input.is_empty() {
        return Err(input.error("expected `,` between this arm and the one before it").into());
    }
    let origin = language.as_ref().map_or_else(|| session.origin(first), |expr| expr.origin);
    Ok((Arm { label: label(&tokens), origin, language }, Written { tokens, body }))
}

fn label(tokens: &[TokenTree]) -> String {
    let text = quote!(#(#tokens)*).to_string();
    let mut shown = text
        .chars()
        .map(|c| if c.is_control() { c.escape_debug().to_string() } else { c.to_string() });
    let first: String = shown.by_ref().take(LABEL_CHARS).collect();
    format!("`{first}{}`", if shown.next().is_some() { ".." } else { "" })
}

/// `None` if the arm names none.
fn groups_of<'a>(
    language: &Expr,
    compiler: Compiler<'_, 'a>,
    options: &Options,
    session: &Session,
) -> Result<Option<Groups<'a>>> {
    let Some((first, _)) = named_groups(language).into_iter().next() else { return Ok(None) };
    let failure = |error: Error| session.failure(&error);
    if let Some(other) = language.walk().find(|part| !part.form.has_priorities()) {
        let message = format!(
            "this arm binds `{first}`, so it takes only patterns, `literal`, `+`, `|`, `repeat`, `group` and `flags`\n\
             put an arm for what it must not match above it, or take the group's name off"
        );
        return Err(failure(Error::at(other.origin, message)));
    }
    let template = Template::new(language, Reported::Named, options).map_err(failure)?;
    let kept = template.named();
    let tables = template.compile(&kept, Scope::Known, compiler).map_err(failure)?;
    Ok(Some(Groups { fields: template.groups.fields, kept, tables }))
}

/// The statements that bind an arm's named groups. `tokens` are those that spell its language.
fn variables(
    (language, tokens): (&Expr, &[TokenTree]),
    Groups { fields, kept, tables }: &Groups,
    Shared { text, groups: of_program, has_program, haystack }: &Shared,
    session: &Session,
) -> Result<TokenStream> {
    let (names, root, capacity) = (named_groups(language), &session.root, 1 + kept.len());
    let found = Headers::block(session, &|headers| {
        if *has_program {
            return quote!(&*#of_program);
        }
        let finder =
            search::lone_finder(root, (tables, Finder::Group), headers, search::ProgramForm::Code);
        quote!(#root::Captures::<#capacity, #haystack>::__of_whole(#finder, #text))
    });
    let (groups, allow) =
        (Ident::new("__kleene_groups", Span::mixed_site()), search::allow_any_case(fields));
    let mut statements = quote!(let #groups = #found;);
    for field in fields {
        let origin = names
            .iter()
            .find(|named| named.0 == field.name)
            .map_or(language.origin, |named| named.1);
        let place = (mention(tokens, &format!("<{}>", field.name)))
            .or_else(|| mention(tokens, &format!("'{}'", field.name)))
            .map_or(session.place(origin), Place::from);
        let binding @ Binding { name, of_type, .. } = &Binding::new(
            field,
            &quote!(&#haystack),
            place,
            "a variable\nrename it to an identifier",
        )?;
        let value = binding.value(&groups, &field.numbers_among(kept));
        // An arm need not use every group of a pattern that it shares with others.
        statements.extend(quote!(#allow let #name: #of_type = #value; let _ = #name;));
    }
    Ok(statements)
}

/// Variables for an arm that has an error, so that its body can still name them.
fn placeholders(language: &Expr, text: &Ident, session: &Session) -> TokenStream {
    let variable = |(name, origin): (String, Origin)| {
        let mut name: Ident = syn::parse_str(&name).ok()?;
        name.set_span(session.place(origin).0);
        Some(quote!(let #name = #text; let _ = #name;))
    };
    named_groups(language).into_iter().filter_map(variable).collect()
}

/// The literal that has `wanted` in it. Inside a `concat!`, it may come from another macro than the rest.
fn mention(tokens: &[TokenTree], wanted: &str) -> Option<Span> {
    tokens.iter().find_map(|token| match token {
        TokenTree::Group(group) => mention(&Vec::from_iter(group.stream()), wanted),
        TokenTree::Literal(literal) => literal.to_string().contains(wanted).then(|| literal.span()),
        TokenTree::Ident(_) | TokenTree::Punct(_) => None,
    })
}
