//! Expands `#[view_model]` on an `impl` block.
//!
//! Each command gets a `Command` constant. The type gets the `ViewModel` trait, whose class is the
//! class from `#[derive(ViewModel)]` plus the block's computed properties and commands.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Error, ImplItem, ImplItemFn, ItemImpl, Result, ReturnType, Signature};

use crate::command::Command;
use crate::property::{PropertyKind, property_call};
use crate::syntax::reject_generics;

/// Returns the generated code, and removes the markers `#[computed]` and `#[command]` from `block`.
///
/// The markers are removed even on an error. The compiler would otherwise report each of them as an
/// unknown attribute, next to the real error.
pub(crate) fn expand(block: &mut ItemImpl) -> Result<TokenStream> {
    let methods = take_markers(&mut block.items);
    if let Some((_, trait_path, _)) = &block.trait_ {
        let message = "`#[view_model]` belongs on an inherent `impl` block";
        return Err(Error::new_spanned(trait_path, message));
    }

    let mut constants = TokenStream::new();
    let mut member_calls = TokenStream::new();
    for MarkedMethod { method, markers } in methods {
        match markers.as_slice() {
            [] => {}
            [marker] if marker.path().is_ident("computed") => {
                member_calls.extend(computed_property_call(marker, method)?);
            }
            // The only other marker is `#[command]`.
            [marker] => {
                let command = Command::parse(marker, method)?;
                constants.extend(command.constant());
                member_calls.extend(command.builder_call());
            }
            [_, second, ..] => {
                let message = "a method is either one command or one computed property";
                return Err(Error::new_spanned(second, message));
            }
        }
    }

    let ty = &block.self_ty;
    let (impl_generics, _, where_clause) = block.generics.split_for_impl();
    let class_body = class_body(block, &member_calls);
    Ok(quote! {
        impl #impl_generics #ty #where_clause { #constants }

        impl #impl_generics ::kartei_mvvm::ViewModel for #ty #where_clause {
            fn class() -> &'static ::kartei_mvvm::__private::Class<Self> { #class_body }
        }
    })
}

/// A method, and the `#[computed]` and `#[command]` attributes that were removed from it.
struct MarkedMethod<'a> {
    method: &'a ImplItemFn,
    markers: Vec<Attribute>,
}

fn take_markers(items: &mut [ImplItem]) -> Vec<MarkedMethod<'_>> {
    let mut methods = Vec::new();
    for item in items {
        if let ImplItem::Fn(method) = item {
            let markers = method.attrs.extract_if(.., |attribute| is_marker(attribute)).collect();
            methods.push(MarkedMethod { method, markers });
        }
    }
    methods
}

fn is_marker(attribute: &Attribute) -> bool {
    attribute.path().is_ident("computed") || attribute.path().is_ident("command")
}

/// The body of `ViewModel::class`, which builds the class on its first call and then caches it.
fn class_body(block: &ItemImpl, member_calls: &TokenStream) -> TokenStream {
    let private = quote!(::kartei_mvvm::__private);
    let build_class = quote!(|| <Self as #private::Fields>::fields() #member_calls);

    let is_generic = !block.generics.params.is_empty();
    if is_generic {
        return quote!(#private::generic_class::<Self>(#build_class));
    }
    let ty = &block.self_ty;
    quote! {
        static CLASS: ::std::sync::OnceLock<#private::Class<#ty>> = ::std::sync::OnceLock::new();
        CLASS.get_or_init(#build_class)
    }
}

/// The call to the `Class` builder that adds a `#[computed]` method.
fn computed_property_call(marker: &Attribute, method: &ImplItemFn) -> Result<TokenStream> {
    marker.meta.require_path_only()?;
    let signature = &method.sig;
    reject_generics(&signature.generics, "a computed property")?;

    if let ReturnType::Type(_, ty) = &signature.output
        && takes_only_shared_self(signature)
        && signature.asyncness.is_none()
    {
        return Ok(property_call(PropertyKind::Computed, &signature.ident, ty, &method.attrs));
    }
    Err(Error::new_spanned(signature, "a computed property must be `fn name(&self) -> Value`"))
}

fn takes_only_shared_self(signature: &Signature) -> bool {
    let Some(receiver) = signature.receiver() else {
        return false;
    };
    signature.inputs.len() == 1 && receiver.reference.is_some() && receiver.mutability.is_none()
}
