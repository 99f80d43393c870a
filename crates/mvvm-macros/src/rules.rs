//! `#[validate(…)]`

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::meta::ParseNestedMeta;
use syn::{Attribute, Error, ExprRange, Ident, LitStr, Result, Type};

const EXPECTED: &str = "expected `required`, `length = range`, `range = range`, `pattern = \"…\"`, `email`, `url`, \
                        `message = \"…\"`, `custom = method`, `custom_async = method` or `rules = field`";

pub(crate) struct Rules<'a> {
    field: &'a Ident,
    ty: &'a Type,
    checks: Vec<TokenStream>,
    async_check: Option<Ident>,
}

impl<'a> Rules<'a> {
    pub(crate) fn parse<'b>(
        field: &'a Ident,
        ty: &'a Type,
        attributes: impl Iterator<Item = &'b Attribute>,
    ) -> Result<Self> {
        let mut rules = Self { field, ty, checks: Vec::new(), async_check: None };
        for attribute in attributes {
            let (first, mut message) = (rules.checks.len(), None::<LitStr>);
            attribute.parse_nested_meta(|option| {
                if option.path.is_ident("message") {
                    message = Some(option.value()?.parse()?);
                    return Ok(());
                }
                rules.add(&option)
            })?;
            if let Some(message) = message {
                rules.reword(first, &message)?;
            }
        }
        Ok(rules)
    }

    pub(crate) fn registration(&self, constant: &Ident) -> TokenStream {
        let (ty, checks) = (self.ty, &self.checks);
        let async_check = match &self.async_check {
            Some(method) => {
                quote!(::core::option::Option::Some(|cx, value| ::std::boxed::Box::pin(Self::#method(cx, value))))
            }
            None => quote!(::core::option::Option::None),
        };
        quote!(.validated::<#ty>(Self::#constant, ::std::vec![#(::std::boxed::Box::new(#checks)),*], #async_check))
    }

    fn add(&mut self, option: &ParseNestedMeta) -> Result<()> {
        let (field, ty, name) = (self.field, self.ty, option.path.require_ident()?);
        let constructor = quote_spanned!(name.span()=> ::kartei_mvvm::Rule::<#ty>::#name);
        let fixed = |rule| quote!({ let rule = #rule; move |vm: &Self| rule.check(&vm.#field) });
        let check = match name.to_string().as_str() {
            "required" | "email" | "url" => fixed(quote!(#constructor())),
            "length" | "range" => {
                let range: ExprRange = option.value()?.parse().map_err(|error| {
                    Error::new(error.span(), "expected a range, such as `1..=10`")
                })?;
                fixed(quote!(#constructor(#range)))
            }
            "pattern" => {
                let pattern: LitStr = option.value()?.parse()?;
                regex::Regex::new(&pattern.value())
                    .map_err(|error| Error::new_spanned(&pattern, error))?;
                fixed(quote!(#constructor(#pattern).expect("the macro has checked the pattern")))
            }
            "custom" => {
                let method: Ident = option.value()?.parse()?;
                quote!(|vm: &Self| vm.#method(&vm.#field))
            }
            "rules" => {
                let rules: Ident = option.value()?.parse()?;
                quote!(|vm: &Self| vm.#rules.iter().try_for_each(|rule| ::kartei_mvvm::Rule::<#ty>::check(rule, &vm.#field)))
            }
            "custom_async" => {
                let earlier = self.async_check.replace(option.value()?.parse()?);
                return earlier
                    .map_or(Ok(()), |_| Err(option.error("a field can have one async rule")));
            }
            _ => return Err(option.error(EXPECTED)),
        };
        self.checks.push(check);
        Ok(())
    }

    /// Gives the checks from index `first` on another message.
    fn reword(&mut self, first: usize, message: &LitStr) -> Result<()> {
        if self.checks.len() == first {
            return Err(Error::new_spanned(
                message,
                "`message` needs a sync rule in the same `#[validate(…)]`",
            ));
        }
        for check in &mut self.checks[first..] {
            *check = quote!({ let check = #check; move |vm: &Self| check(vm).map_err(|_| ::std::string::String::from(#message)) });
        }
        Ok(())
    }
}
