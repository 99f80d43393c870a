//! Helpers that the macros share: names, doc comments, attribute options and checks of generics.

use heck::{ToLowerCamelCase, ToShoutySnakeCase};
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::{Attribute, Error, Expr, ExprLit, Generics, Ident, Lit, Meta, PathSegment, Result, Type};

/// The name that views use for a member: `first_name` gives `firstName`.
pub(crate) fn typescript_name(ident: &Ident) -> String {
    ident.unraw().to_string().to_lower_camel_case()
}

/// The name of a member's constant: `first_name` gives `FIRST_NAME`.
pub(crate) fn constant_name(ident: &Ident) -> Ident {
    Ident::new(&ident.unraw().to_string().to_shouty_snake_case(), ident.span())
}

/// The last segment of a type's path, behind any references: `&mvvm::Cx<T>` gives `Cx<T>`.
pub(crate) fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match ty {
        Type::Reference(reference) => last_segment(&reference.elem),
        Type::Path(path) => path.path.segments.last(),
        _ => None,
    }
}

/// Whether a type is written as `name`, with any path, reference or type arguments. A macro cannot
/// resolve names, so an alias is not recognised.
pub(crate) fn is_type_named(ty: &Type, name: &str) -> bool {
    last_segment(ty).is_some_and(|segment| segment.ident == name)
}

pub(crate) fn attributes_named<'a>(attributes: &'a [Attribute], name: &str) -> Vec<&'a Attribute> {
    attributes.iter().filter(|attribute| attribute.path().is_ident(name)).collect()
}

/// An item's doc comment, joined into one line.
pub(crate) fn doc_comment(attributes: &[Attribute]) -> String {
    let mut words = Vec::new();
    for attribute in attributes_named(attributes, "doc") {
        if let Meta::NameValue(doc) = &attribute.meta
            && let Expr::Lit(ExprLit { lit: Lit::Str(line), .. }) = &doc.value
        {
            words.extend(line.value().split_whitespace().map(str::to_owned));
        }
    }
    words.join(" ")
}

/// Calls `parse_option` for each option in `#[name(option, …)]`. A bare `#[name]` has no options.
pub(crate) fn parse_options(
    attribute: &Attribute,
    parse_option: impl FnMut(ParseNestedMeta) -> Result<()>,
) -> Result<()> {
    match attribute.meta {
        Meta::Path(_) => Ok(()),
        _ => attribute.parse_nested_meta(parse_option),
    }
}

/// Fails if there are generic parameters. `what` names the item in the error, such as "a command".
pub(crate) fn reject_generics(generics: &Generics, what: &str) -> Result<()> {
    if generics.params.is_empty() {
        return Ok(());
    }
    let message = format!("{what} cannot be generic: TypeScript needs one type for it");
    Err(Error::new_spanned(generics, message))
}

pub(crate) fn reject_lifetimes(generics: &Generics) -> Result<()> {
    let Some(lifetime) = generics.lifetimes().next() else {
        return Ok(());
    };
    let message = "a view-model cannot borrow: it outlives whoever creates it";
    Err(Error::new_spanned(lifetime, message))
}
