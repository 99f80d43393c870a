//! Parses the options of `#[observable(…)]`, and generates the hooks that they ask for.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::meta::ParseNestedMeta;
use syn::spanned::Spanned;
use syn::{Attribute, Ident, Result, Type};

use crate::syntax::parse_options;

const UNKNOWN_OPTION: &str =
    "expected `two_way`, `tracked`, `changing = method`, `changed = method` or `broadcast = field`";

#[derive(Default)]
pub(crate) struct ObservableOptions {
    pub(crate) is_two_way: bool,
    pub(crate) is_tracked: bool,
    changing_method: Option<Ident>,
    changed_method: Option<Ident>,
    /// The field named by `broadcast = field`. It holds the `Messenger` that sends the changes.
    messenger_field: Option<Ident>,
}

impl ObservableOptions {
    pub(crate) fn parse(attribute: &Attribute) -> Result<Self> {
        let mut options = Self::default();
        parse_options(attribute, |option| options.parse_option(&option))?;
        Ok(options)
    }

    /// The call to the `Class` builder that adds the field's hooks. It is empty if there are none.
    pub(crate) fn hooks_call(&self, ty: &Type, field_constant: &Ident) -> TokenStream {
        let mut changing = TokenStream::new();
        if let Some(method) = &self.changing_method {
            changing.extend(quote!(_vm.#method(_old, _new);));
        }

        let mut changed = TokenStream::new();
        if let Some(messenger) = &self.messenger_field {
            changed.extend(quote! {
                ::kartei_mvvm::Messenger::broadcast(&_vm.#messenger, Self::#field_constant, _old, _new);
            });
        }
        if let Some(method) = &self.changed_method {
            changed.extend(quote!(_vm.#method(_old, _new, _cx);));
        }

        if changing.is_empty() && changed.is_empty() {
            return TokenStream::new();
        }
        let hooks = quote! {
            ::kartei_mvvm::__private::PropertyHooks::<Self, #ty> {
                changing: |_vm, _old, _new| { #changing },
                changed: |_vm, _old, _new, _cx| { #changed },
            }
        };
        quote_spanned!(ty.span()=> .hooks::<#ty>(Self::#field_constant, #hooks))
    }

    fn parse_option(&mut self, option: &ParseNestedMeta) -> Result<()> {
        let name = option.path.require_ident()?.to_string();
        match name.as_str() {
            "two_way" => self.is_two_way = true,
            "tracked" => self.is_tracked = true,
            "changing" => self.changing_method = Some(option.value()?.parse()?),
            "changed" => self.changed_method = Some(option.value()?.parse()?),
            "broadcast" => self.messenger_field = Some(option.value()?.parse()?),
            _ => return Err(option.error(UNKNOWN_OPTION)),
        }
        Ok(())
    }
}
