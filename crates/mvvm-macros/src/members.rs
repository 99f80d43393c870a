//! `#[view_model]`

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Error, ImplItem, ImplItemFn, ItemImpl, Result, ReturnType};

use crate::command::Command;
use crate::syntax::{property, refuse_generics};

/// Takes the member attributes off `block`, also on an error, so that only that error is shown.
pub(crate) fn expand(block: &mut ItemImpl) -> Result<TokenStream> {
    let mut marked = Vec::new();
    for item in &mut block.items {
        if let ImplItem::Fn(method) = item {
            let is_marker = |attribute: &mut Attribute| {
                ["computed", "command"].iter().any(|name| attribute.path().is_ident(name))
            };
            let markers: Vec<_> = method.attrs.extract_if(.., is_marker).collect();
            marked.push((markers, &*method));
        }
    }

    if let Some((_, path, _)) = &block.trait_ {
        return Err(Error::new_spanned(
            path,
            "`#[view_model]` belongs on an inherent `impl` block",
        ));
    }

    let (mut constants, mut members) = (TokenStream::new(), TokenStream::new());
    for (markers, method) in marked {
        match markers.as_slice() {
            [] => {}
            [marker] if marker.path().is_ident("computed") => {
                members.extend(computed(marker, method)?)
            }
            [marker] => {
                let command = Command::parse(marker, method)?;
                constants.extend(command.constant());
                members.extend(command.registration());
            }
            [_, second, ..] => {
                return Err(Error::new_spanned(
                    second,
                    "a method is either one command or one computed property",
                ));
            }
        }
    }
    let (ty, private) = (&block.self_ty, quote!(::kartei_mvvm::__private));
    let (generics, _, bounds) = block.generics.split_for_impl();
    let build = quote!(|| <Self as #private::Fields>::fields() #members);
    let class = if block.generics.params.is_empty() {
        quote! {
            static CLASS: ::std::sync::OnceLock<#private::Class<#ty>> = ::std::sync::OnceLock::new();
            CLASS.get_or_init(#build)
        }
    } else {
        quote!(#private::generic_class::<Self>(#build))
    };
    Ok(quote! {
        impl #generics #ty #bounds { #constants }

        impl #generics ::kartei_mvvm::ViewModel for #ty #bounds {
            fn class() -> &'static #private::Class<Self> { #class }
        }
    })
}

fn computed(marker: &Attribute, method: &ImplItemFn) -> Result<TokenStream> {
    marker.meta.require_path_only()?;
    let signature = &method.sig;
    refuse_generics(&signature.generics, "a computed property")?;
    let takes_only_shared_self = signature.inputs.len() == 1
        && signature
            .receiver()
            .is_some_and(|receiver| receiver.reference.is_some() && receiver.mutability.is_none());
    match &signature.output {
        ReturnType::Type(_, ty) if takes_only_shared_self && signature.asyncness.is_none() => {
            let name = &signature.ident;
            Ok(property(name, &method.attrs, ty, quote!(#name()), false))
        }
        _ => Err(Error::new_spanned(
            signature,
            "a computed property must be `fn name(&self) -> Value`",
        )),
    }
}
