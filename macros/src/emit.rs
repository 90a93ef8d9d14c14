//! Tokens out: literals, and the definitions of names.

use kleene_compiler::expr::{
    Expr, Form, Grammar, Item, Machine, Name, Operator, StackAction, Text,
};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

pub(crate) fn literal(text: &Text) -> Literal {
    match text {
        Text::Str(text) => Literal::string(text),
        Text::Bytes(bytes) => Literal::byte_string(bytes),
    }
}

/// The type that a matcher reads.
pub(crate) fn haystack(bytes: bool) -> TokenStream {
    if bytes { quote!([::core::primitive::u8]) } else { quote!(::core::primitive::str) }
}

pub(crate) fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}

/// An expression as tokens that parse back to it, with no name or file left in them.
pub(crate) fn expr(Expr { form, .. }: &Expr) -> TokenStream {
    match form {
        Form::Pattern(text) => quote::ToTokens::into_token_stream(literal(text)),
        Form::Literal(text) => {
            let text = literal(text);
            quote!(literal(#text))
        }
        Form::Textbook { notation, alphabet } => {
            let alphabet = alphabet.iter();
            quote!(textbook(#notation #(, alphabet = #alphabet)*))
        }
        Form::Chain(operator, operands) => {
            let operands = operands.iter().map(expr);
            match operator {
                Operator::Concat => quote!((#(#operands)+*)),
                Operator::Union => quote!((#(#operands)|*)),
                Operator::Intersection => quote!((#(#operands)&*)),
                Operator::Difference => quote!((#(#operands)-*)),
                Operator::SymmetricDifference => quote!((#(#operands)^*)),
            }
        }
        Form::Repeat { inner, min, max } => {
            let (inner, range) =
                (expr(inner), max.map_or(quote!(#min..), |max| quote!(#min..=#max)));
            quote!(repeat(#inner, #range))
        }
        Form::Complement(inner) | Form::Reverse(inner) => {
            let inner = expr(inner);
            if matches!(form, Form::Complement(_)) {
                quote!(!#inner)
            } else {
                quote!(reverse(#inner))
            }
        }
        Form::Machine(written) => machine(written),
        Form::Grammar(written) => grammar(written),
    }
}

fn machine(Machine { depth, start, accept, transitions }: &Machine) -> TokenStream {
    let transitions = transitions.iter().map(|transition| {
        let (from, to, label) =
            (name(&transition.from), name(&transition.to), expr(&transition.label));
        let actions = transition.actions.iter().map(|(action, symbol)| {
            let symbol = name(symbol);
            if *action == StackAction::Push { quote!(push #symbol) } else { quote!(pop #symbol) }
        });
        quote!(#from => #to: #label #(#actions)*;)
    });
    let (start, accept) = (name(start), accept.iter().map(name));
    let body = quote!(start #start; accept #(#accept),*; #(#transitions)*);
    depth.map_or(quote!(automaton { #body }), |depth| quote!(pushdown { depth #depth; #body }))
}

fn grammar(Grammar { depth, productions }: &Grammar) -> TokenStream {
    let productions = productions.iter().map(|production| {
        let body = production.body.iter().map(|item| match item {
            Item::Terminal(terminal) => expr(terminal),
            Item::Variable(variable) => name(variable),
        });
        let head = name(&production.name);
        quote!(#head => #(#body)*;)
    });
    let depth = depth.iter();
    quote!(grammar { #(depth #depth;)* #(#productions)* })
}

/// A name was one token when it was read.
fn name(name: &Name) -> TokenStream {
    name.text.parse().unwrap_or_else(|_| {
        quote::ToTokens::into_token_stream(Ident::new("unnamed", Span::call_site()))
    })
}
