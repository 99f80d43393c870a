//! Expands `#[derive(Route)]`: the code that reads each variant from a URL and writes it to one.
//!
//! The generated code has a variable for each field of a variant. Its own variable is called
//! `__url`, so that a field may be called `url`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Error, Ident, Result, Variant};

use crate::route_pattern::{PatternPart, parse_pattern};
use crate::syntax::reject_generics;

pub(crate) fn expand(input: &DeriveInput) -> Result<TokenStream> {
    reject_generics(&input.generics, "a route")?;
    let Data::Enum(data) = &input.data else {
        return Err(Error::new_spanned(&input.ident, "a route must be an enum"));
    };

    let mut read_closures = Vec::new();
    let mut write_arms = Vec::new();
    let mut child_arms = Vec::new();
    for variant in &data.variants {
        let parts = parse_pattern(variant)?;
        read_closures.push(read_closure(variant, &parts));
        write_arms.push(write_arm(variant, &parts));
        if let Some(child) = child_field(&parts) {
            let name = &variant.ident;
            child_arms.push(quote! {
                Self::#name { #child, .. } => ::core::option::Option::Some(#child),
            });
        }
    }

    let ident = &input.ident;
    let variant_names = data.variants.iter().map(|variant| &variant.ident);
    let private = quote!(::kartei_mvvm::__private);
    Ok(quote! {
        #[allow(unused_mut)]
        impl ::kartei_mvvm::Route for #ident {
            fn read(url: #private::UrlReader) -> ::core::result::Result<Self, ::kartei_mvvm::RouteError> {
                url.first_of::<Self>(&[#(#read_closures),*])
            }
        }

        #[allow(unreachable_patterns, unused_variables)]
        impl #private::AnyRoute for #ident {
            fn write_level(&self, __url: &mut #private::Url) {
                match self { #(#write_arms)* }
            }

            fn variant(&self) -> &'static str {
                match self { #(Self::#variant_names { .. } => stringify!(#variant_names),)* }
            }

            fn child(&self) -> ::core::option::Option<&dyn #private::AnyRoute> {
                match self { #(#child_arms)* _ => ::core::option::Option::None }
            }
        }
    })
}

/// A closure that reads the variant from a `UrlReader`.
fn read_closure(variant: &Variant, parts: &[PatternPart]) -> TokenStream {
    let mut statements: Vec<_> = parts.iter().map(read_statement).collect();
    // A nested route consumes the rest of the path, and checks for leftover segments itself.
    if child_field(parts).is_none() {
        statements.push(quote!(__url.end()?;));
    }
    let route = variant_with_fields(variant);
    quote!(|mut __url| { #(#statements)* ::core::result::Result::Ok(#route) })
}

fn read_statement(part: &PatternPart) -> TokenStream {
    match part {
        PatternPart::Literal(text) => quote!(__url.literal(#text)?;),
        PatternPart::Segment(field) => quote!(let #field = __url.segment(stringify!(#field))?;),
        PatternPart::Child(field) => quote!(let #field = ::kartei_mvvm::Route::read(__url)?;),
        PatternPart::Query(field) => quote!(let #field = __url.query(stringify!(#field))?;),
        PatternPart::Anchor(field) => quote!(let #field = __url.anchor(stringify!(#field))?;),
    }
}

/// The match arm that writes the variant to a `Url`.
fn write_arm(variant: &Variant, parts: &[PatternPart]) -> TokenStream {
    let route = variant_with_fields(variant);
    let statements = parts.iter().map(write_statement);
    quote!(#route => { #(#statements)* })
}

fn write_statement(part: &PatternPart) -> TokenStream {
    match part {
        PatternPart::Literal(text) => quote!(__url.push_segment(&#text);),
        PatternPart::Segment(field) => quote!(__url.push_segment(#field);),
        // `Url::of_levels` writes a nested route, by calling that route's own `write_level`.
        PatternPart::Child(_) => quote!(),
        PatternPart::Query(field) => quote!(__url.push_query(stringify!(#field), #field);),
        PatternPart::Anchor(field) => quote!(__url.push_anchor(#field);),
    }
}

/// `Self::Variant { a, b }`, which serves both as an expression and as a pattern.
fn variant_with_fields(variant: &Variant) -> TokenStream {
    let name = &variant.ident;
    let fields = variant.fields.iter().map(|field| &field.ident);
    quote!(Self::#name { #(#fields),* })
}

/// The field that holds the nested route, if the pattern has one.
fn child_field<'a>(parts: &[PatternPart<'a>]) -> Option<&'a Ident> {
    parts.iter().find_map(|part| match part {
        PatternPart::Child(field) => Some(*field),
        _ => None,
    })
}
