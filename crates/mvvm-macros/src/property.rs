//! Generates the code that adds a property to a class, for an observable field or a computed
//! method.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, Ident, Type};

use crate::syntax::{doc_comment, typescript_name};

#[derive(Clone, Copy)]
pub(crate) enum PropertyKind {
    ReadOnlyField,
    TwoWayField,
    Computed,
}

/// The call to the `Class` builder that adds the field or method `name` as a property.
pub(crate) fn property_call(
    kind: PropertyKind,
    name: &Ident,
    ty: &Type,
    attributes: &[Attribute],
) -> TokenStream {
    let private = quote!(::kartei_mvvm::__private);
    let value = match kind {
        PropertyKind::ReadOnlyField | PropertyKind::TwoWayField => quote!(vm.#name),
        PropertyKind::Computed => quote!(vm.#name()),
    };
    let write = match kind {
        PropertyKind::TwoWayField => quote! {
            ::core::option::Option::Some(|vm, value| {
                #private::from_value(value).map(|value| vm.#name = value)
            })
        },
        PropertyKind::ReadOnlyField | PropertyKind::Computed => {
            quote!(::core::option::Option::None)
        }
    };
    // Use the type's span, so that the compile error points at the type if it is not `Observable`.
    let observable = quote_spanned!(ty.span()=> <#ty as ::kartei_mvvm::__private::Observable>);

    let typescript_name = typescript_name(name);
    let docs = doc_comment(attributes);
    quote! {
        .property(#private::Property {
            name: #typescript_name,
            docs: #docs,
            observe: |vm: &Self, observer| #observable::observe(&#value, observer),
            write: #write,
            shape: #observable::shape,
        })
    }
}
