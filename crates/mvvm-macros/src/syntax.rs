use heck::{ToLowerCamelCase, ToShoutySnakeCase};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::spanned::Spanned;
use syn::{Attribute, Error, Expr, ExprLit, Generics, Ident, Lit, Meta, PathSegment, Result, Type};

pub(crate) fn typescript_name(ident: &Ident) -> String {
    ident.unraw().to_string().to_lower_camel_case()
}

pub(crate) fn constant_name(ident: &Ident) -> Ident {
    Ident::new(&ident.unraw().to_string().to_shouty_snake_case(), ident.span())
}

pub(crate) fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match ty {
        Type::Reference(reference) => last_segment(&reference.elem),
        Type::Path(path) => path.path.segments.last(),
        _ => None,
    }
}

/// The doc comment, on one line.
pub(crate) fn docs(attributes: &[Attribute]) -> String {
    let lines = attributes.iter().filter_map(|attribute| match &attribute.meta {
        Meta::NameValue(pair) if pair.path.is_ident("doc") => match &pair.value {
            Expr::Lit(ExprLit { lit: Lit::Str(line), .. }) => Some(line.value()),
            _ => None,
        },
        _ => None,
    });
    lines.collect::<Vec<_>>().join(" ").split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Parses `#[name(option, …)]`, and accepts a bare `#[name]`.
pub(crate) fn parse_options(
    attribute: &Attribute,
    option: impl FnMut(ParseNestedMeta) -> Result<()>,
) -> Result<()> {
    match attribute.meta {
        Meta::Path(_) => Ok(()),
        _ => attribute.parse_nested_meta(option),
    }
}

pub(crate) fn refuse_generics(generics: &Generics, what: &str) -> Result<()> {
    if generics.params.is_empty() {
        Ok(())
    } else {
        Err(Error::new_spanned(
            generics,
            format!("{what} cannot be generic: TypeScript needs one type for it"),
        ))
    }
}

pub(crate) fn refuse_lifetimes(generics: &Generics) -> Result<()> {
    let borrowed = |lifetime| {
        Err(Error::new_spanned(
            lifetime,
            "a view-model cannot borrow: it outlives whoever creates it",
        ))
    };
    generics.lifetimes().next().map_or(Ok(()), borrowed)
}

/// The builder call that adds a property whose value is `vm.#access`.
pub(crate) fn property(
    name: &Ident,
    attributes: &[Attribute],
    ty: &Type,
    access: TokenStream,
    two_way: bool,
) -> TokenStream {
    let private = quote!(::kartei_mvvm::__private);
    let observable = quote_spanned!(ty.span()=> <#ty as ::kartei_mvvm::__private::Observable>);
    let write = if two_way {
        quote!(::core::option::Option::Some(|vm, value| #private::from_value(value).map(|value| vm.#name = value)))
    } else {
        quote!(::core::option::Option::None)
    };
    let (name, docs) = (typescript_name(name), docs(attributes));
    quote! {
        .property(#private::Property {
            name: #name,
            docs: #docs,
            observe: |vm: &Self, observer| #observable::observe(&vm.#access, observer),
            write: #write,
            shape: #observable::shape,
        })
    }
}
