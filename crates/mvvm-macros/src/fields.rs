//! `#[derive(ViewModel)]`

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Data, DeriveInput, Error, Field, Ident, Result};

use crate::syntax::{docs, parse_options, property, refuse_generics};

#[derive(Default)]
struct Options {
    two_way: bool,
    changing: Option<Ident>,
    changed: Option<Ident>,
}

pub(crate) fn expand(input: &DeriveInput) -> Result<TokenStream> {
    refuse_generics(&input.generics, "a view-model")?;
    let Data::Struct(data) = &input.data else {
        return Err(Error::new_spanned(&input.ident, "a view-model must be a struct"));
    };
    let mut members = TokenStream::new();
    for field in &data.fields {
        if let Some(attribute) =
            field.attrs.iter().find(|attribute| attribute.path().is_ident("observable"))
        {
            members.extend(observable(field, &Options::parse(attribute)?)?);
        }
    }
    let (ident, name, docs) = (&input.ident, input.ident.to_string(), docs(&input.attrs));
    Ok(quote! {
        impl ::kartei_mvvm::__private::Fields for #ident {
            fn fields() -> ::kartei_mvvm::__private::Class<Self> {
                ::kartei_mvvm::__private::Class::<Self>::new(#name, #docs) #members
            }
        }
    })
}

fn observable(field: &Field, options: &Options) -> Result<TokenStream> {
    let Some(name) = &field.ident else {
        return Err(Error::new_spanned(field, "an observable field needs a name"));
    };
    let mut member = property(name, &field.attrs, &field.ty, quote!(#name), options.two_way);
    if options.changing.is_some() || options.changed.is_some() {
        let ty = &field.ty;
        let changing = options.changing.iter();
        let changed = options.changed.iter();
        member.extend(quote! {
            .hooks(::kartei_mvvm::__private::PropertyHooks::<Self, #ty> {
                get: |vm| &vm.#name,
                get_mut: |vm| &mut vm.#name,
                changing: |_vm, _old, _new| { #(_vm.#changing(_old, _new);)* },
                changed: |_vm, _old, _new, _cx| { #(_vm.#changed(_old, _new, _cx);)* },
            })
        });
    }
    Ok(member)
}

impl Options {
    fn parse(attribute: &Attribute) -> Result<Self> {
        let mut options = Self::default();
        parse_options(attribute, |option| {
            if option.path.is_ident("two_way") {
                options.two_way = true;
            } else if option.path.is_ident("changing") {
                options.changing = Some(option.value()?.parse()?);
            } else if option.path.is_ident("changed") {
                options.changed = Some(option.value()?.parse()?);
            } else {
                return Err(
                    option.error("expected `two_way`, `changing = method` or `changed = method`")
                );
            }
            Ok(())
        })?;
        Ok(options)
    }
}
