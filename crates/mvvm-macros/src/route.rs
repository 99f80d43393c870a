//! `#[derive(Route)]`

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Error, Fields, Ident, LitStr, Result, Variant};

use crate::syntax::{last_segment, refuse_generics};

/// One piece of a pattern such as `/shops/{id}/{..page}?{search}#{order}`.
enum Part<'a> {
    Literal(String),
    Segment(&'a Ident),
    Child(&'a Ident),
    Query(&'a Ident),
    Anchor(&'a Ident),
}

pub(crate) fn expand(input: &DeriveInput) -> Result<TokenStream> {
    refuse_generics(&input.generics, "a route")?;
    let Data::Enum(data) = &input.data else {
        return Err(Error::new_spanned(&input.ident, "a route must be an enum"));
    };
    let (mut readers, mut writers, mut children) = (Vec::new(), Vec::new(), Vec::new());
    for variant in &data.variants {
        let parts = parse(variant)?;
        let (name, fields) = (&variant.ident, variant.fields.iter().map(|field| &field.ident));
        let value = quote!(Self::#name { #(#fields),* });
        let child = parts
            .iter()
            .find_map(|part| if let Part::Child(child) = part { Some(child) } else { None });
        let (reads, writes): (Vec<_>, Vec<_>) = parts.iter().map(Part::code).unzip();
        let end = child.is_none().then(|| quote!(__url.end()?;));
        readers.push(quote!(|mut __url| { #(#reads)* #end ::core::result::Result::Ok(#value) }));
        writers.push(quote!(#value => { #(#writes)* }));
        children.extend(child.map(
            |child| quote!(Self::#name { #child, .. } => ::core::option::Option::Some(#child),),
        ));
    }
    let names = data.variants.iter().map(|variant| &variant.ident);
    let (ident, private) = (&input.ident, quote!(::kartei_mvvm::__private));
    Ok(quote! {
        #[allow(unused_mut)]
        impl ::kartei_mvvm::Route for #ident {
            fn read(url: #private::UrlReader) -> ::core::result::Result<Self, ::kartei_mvvm::RouteError> {
                url.first_of::<Self>(&[#(#readers),*])
            }
        }

        #[allow(unreachable_patterns, unused_variables)]
        impl #private::AnyRoute for #ident {
            fn write_level(&self, __url: &mut #private::Url) {
                match self { #(#writers)* }
            }

            fn variant(&self) -> &'static str {
                match self { #(Self::#names { .. } => stringify!(#names),)* }
            }

            fn child(&self) -> ::core::option::Option<&dyn #private::AnyRoute> {
                match self { #(#children)* _ => ::core::option::Option::None }
            }
        }
    })
}

impl Part<'_> {
    /// The statements that read it from a URL and write it to one.
    fn code(&self) -> (TokenStream, TokenStream) {
        match self {
            Self::Literal(text) => {
                (quote!(__url.literal(#text)?;), quote!(__url.push_segment(&#text);))
            }
            Self::Child(field) => {
                (quote!(let #field = ::kartei_mvvm::Route::read(__url)?;), quote!())
            }
            Self::Segment(field) => (
                quote!(let #field = __url.segment(stringify!(#field))?;),
                quote!(__url.push_segment(#field);),
            ),
            Self::Query(field) => (
                quote!(let #field = __url.query(stringify!(#field))?;),
                quote!(__url.push_query(stringify!(#field), #field);),
            ),
            Self::Anchor(field) => (
                quote!(let #field = __url.anchor(stringify!(#field))?;),
                quote!(__url.push_anchor(#field);),
            ),
        }
    }
}

fn parse(variant: &Variant) -> Result<Vec<Part<'_>>> {
    let Some(attribute) = variant.attrs.iter().find(|attribute| attribute.path().is_ident("route"))
    else {
        return Err(Error::new_spanned(
            &variant.ident,
            "each variant needs a `#[route(\"/path\")]`",
        ));
    };
    if let Fields::Unnamed(fields) = &variant.fields {
        return Err(Error::new_spanned(
            fields,
            "a route's fields need names, for its pattern to refer to",
        ));
    }
    let literal: LitStr = attribute.parse_args()?;
    let (pattern, fault) =
        (literal.value(), |message: String| Error::new_spanned(&literal, message));
    let (rest, anchor) = pattern.split_once('#').unwrap_or((&pattern, ""));
    let (path, query) = rest.split_once('?').unwrap_or((rest, ""));
    if !path.starts_with('/') {
        return Err(fault("a route's pattern starts with `/`".into()));
    }

    let mut unused: Vec<_> = variant
        .fields
        .iter()
        .filter_map(|field| Some((field.ident.as_ref()?, &field.ty)))
        .collect();
    let mut take = |piece: &str, prefix: &str, is_optional: bool| {
        let name = piece
            .strip_prefix(prefix)
            .and_then(|piece| piece.strip_suffix('}'))
            .ok_or_else(|| fault(format!("expected `{{field}}` in place of `{piece}`")))?;
        let index = unused
            .iter()
            .position(|(field, _)| *field == name)
            .ok_or_else(|| fault(format!("there is no field `{name}`, or it is used twice")))?;
        let (field, ty) = unused.remove(index);
        if is_optional && last_segment(ty).is_none_or(|ty| ty.ident != "Option") {
            return Err(Error::new_spanned(
                ty,
                "a field in the query or anchor must be an `Option`",
            ));
        }
        Ok(field)
    };
    let mut parts = Vec::new();
    for piece in path.split('/').filter(|piece| !piece.is_empty()) {
        parts.push(match piece {
            _ if matches!(parts.last(), Some(Part::Child(_))) => {
                return Err(fault("a nested route must end the path".into()));
            }
            _ if piece.starts_with("{..") => Part::Child(take(piece, "{..", false)?),
            _ if piece.contains(['{', '}']) => Part::Segment(take(piece, "{", false)?),
            _ => Part::Literal(piece.to_owned()),
        });
    }
    for piece in query.split('&').filter(|piece| !piece.is_empty()) {
        parts.push(Part::Query(take(piece, "{", true)?));
    }
    if !anchor.is_empty() {
        parts.push(Part::Anchor(take(anchor, "{", true)?));
    }
    unused.first().map_or(Ok(parts), |(field, _)| {
        Err(Error::new_spanned(field, "this field is not in the route's pattern"))
    })
}
