//! Parses `#[validate(…)]`, and generates a check for each rule.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::meta::ParseNestedMeta;
use syn::{Attribute, Error, ExprRange, Ident, LitStr, Result, Type};

const UNKNOWN_RULE: &str = "expected `required`, `length = range`, `range = range`, `pattern = \"…\"`, `email`, `url`, \
                            `message = \"…\"`, `custom = method`, `custom_async = method` or `rules = field`";

/// The rules of one field, from all of its `#[validate(…)]` attributes.
pub(crate) struct FieldRules<'a> {
    field: &'a Ident,
    ty: &'a Type,
    /// For each sync rule, a closure `|vm: &Self| -> Result<(), String>`.
    sync_checks: Vec<TokenStream>,
    async_method: Option<Ident>,
}

impl<'a> FieldRules<'a> {
    pub(crate) fn parse(field: &'a Ident, ty: &'a Type, attributes: &[&Attribute]) -> Result<Self> {
        let mut rules = Self { field, ty, sync_checks: Vec::new(), async_method: None };
        for attribute in attributes {
            rules.parse_attribute(attribute)?;
        }
        Ok(rules)
    }

    /// The call to the `Class` builder that adds these rules.
    pub(crate) fn builder_call(&self, field_constant: &Ident) -> TokenStream {
        let Self { ty, sync_checks, .. } = self;
        let async_check = match &self.async_method {
            Some(method) => quote! {
                ::core::option::Option::Some(|cx, value| {
                    ::std::boxed::Box::pin(Self::#method(cx, value))
                })
            },
            None => quote!(::core::option::Option::None),
        };
        quote! {
            .validated::<#ty>(
                Self::#field_constant,
                ::std::vec![#(::std::boxed::Box::new(#sync_checks)),*],
                #async_check,
            )
        }
    }

    /// Adds the rules of one attribute. Its `message` applies to these rules only.
    fn parse_attribute(&mut self, attribute: &Attribute) -> Result<()> {
        let mut checks = Vec::new();
        let mut message: Option<LitStr> = None;
        attribute.parse_nested_meta(|option| {
            if option.path.is_ident("message") {
                message = Some(option.value()?.parse()?);
            } else if option.path.is_ident("custom_async") {
                self.parse_async_rule(&option)?;
            } else {
                checks.push(self.parse_sync_rule(&option)?);
            }
            Ok(())
        })?;

        if let Some(message) = &message {
            if checks.is_empty() {
                let error = "`message` needs a sync rule in the same `#[validate(…)]`";
                return Err(Error::new_spanned(message, error));
            }
            checks = checks.iter().map(|check| with_message(check, message)).collect();
        }
        self.sync_checks.extend(checks);
        Ok(())
    }

    fn parse_async_rule(&mut self, option: &ParseNestedMeta) -> Result<()> {
        let method = option.value()?.parse()?;
        if self.async_method.is_some() {
            return Err(option.error("a field can have one async rule"));
        }
        self.async_method = Some(method);
        Ok(())
    }

    /// Returns the check for one sync rule.
    fn parse_sync_rule(&self, option: &ParseNestedMeta) -> Result<TokenStream> {
        let Self { field, ty, .. } = self;
        let name = option.path.require_ident()?;
        // A built-in rule has the same name as its constructor on `Rule`. Use the name's span, so
        // that the compile error points at the rule if it does not apply to the field's type.
        let constructor = quote_spanned!(name.span()=> ::kartei_mvvm::Rule::<#ty>::#name);

        let check = match name.to_string().as_str() {
            "required" | "email" | "url" => self.check_with_rule(quote!(#constructor())),
            "length" | "range" => {
                let range = parse_range(option)?;
                self.check_with_rule(quote!(#constructor(#range)))
            }
            "pattern" => {
                let pattern = parse_pattern(option)?;
                let rule =
                    quote!(#constructor(#pattern).expect("the macro has checked the pattern"));
                self.check_with_rule(rule)
            }
            "custom" => {
                let method: Ident = option.value()?.parse()?;
                quote!(|vm: &Self| vm.#method(&vm.#field))
            }
            "rules" => {
                let rules_field: Ident = option.value()?.parse()?;
                quote! {
                    |vm: &Self| vm.#rules_field.iter().try_for_each(|rule| {
                        ::kartei_mvvm::Rule::<#ty>::check(rule, &vm.#field)
                    })
                }
            }
            _ => return Err(option.error(UNKNOWN_RULE)),
        };
        Ok(check)
    }

    /// A check that applies `rule` to the field. The rule is made once, when the class is built.
    fn check_with_rule(&self, rule: TokenStream) -> TokenStream {
        let field = self.field;
        quote!({
            let rule = #rule;
            move |vm: &Self| rule.check(&vm.#field)
        })
    }
}

/// A check that fails when `check` does, but with `message`.
fn with_message(check: &TokenStream, message: &LitStr) -> TokenStream {
    quote!({
        let check = #check;
        move |vm: &Self| check(vm).map_err(|_| ::std::string::String::from(#message))
    })
}

fn parse_range(option: &ParseNestedMeta) -> Result<ExprRange> {
    let range = option.value()?.parse();
    range.map_err(|error| Error::new(error.span(), "expected a range, such as `1..=10`"))
}

/// Compiles the regular expression once, so that a mistake in it is a compile error.
fn parse_pattern(option: &ParseNestedMeta) -> Result<LitStr> {
    let pattern: LitStr = option.value()?.parse()?;
    match regex::Regex::new(&pattern.value()) {
        Ok(_) => Ok(pattern),
        Err(error) => Err(Error::new_spanned(&pattern, error)),
    }
}
