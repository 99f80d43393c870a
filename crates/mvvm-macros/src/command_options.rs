//! Parses and checks the options of `#[command(…)]`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::meta::ParseNestedMeta;
use syn::{Attribute, Error, Ident, LitInt, LitStr, Result, Signature};

use crate::syntax::parse_options;

const UNKNOWN_OPTION: &str = "expected `can_execute = method`, `parallel`, `latest`, `debounce_ms = N`, `internal`, \
                              `label = \"…\"`, `icon = \"…\"` or `shortcut = \"…\"`";

#[derive(Default)]
pub(crate) struct CommandOptions {
    can_execute_method: Option<Ident>,
    /// `None` for a command that runs one at a time.
    concurrency: Option<Concurrency>,
    pub(crate) debounce_ms: u64,
    pub(crate) is_internal: bool,
    label: Option<LitStr>,
    icon: Option<LitStr>,
    shortcut: Option<LitStr>,
}

enum Concurrency {
    Parallel,
    Latest,
}

impl CommandOptions {
    /// `parameter_count` does not count the method's `self` and `cx`.
    pub(crate) fn parse(
        marker: &Attribute,
        signature: &Signature,
        parameter_count: usize,
    ) -> Result<Self> {
        let mut options = Self::default();
        parse_options(marker, |option| options.parse_option(&option, signature))?;

        if options.label.is_none()
            && let Some(icon_or_shortcut) = options.icon.as_ref().or(options.shortcut.as_ref())
        {
            let message = "a command with an icon or shortcut needs a `label` too";
            return Err(Error::new_spanned(icon_or_shortcut, message));
        }
        if let Some(shortcut) = &options.shortcut {
            check_shortcut_spelling(shortcut)?;
            if parameter_count > 0 || options.is_internal {
                let message = "a key cannot run a command that has parameters or is `internal`";
                return Err(Error::new_spanned(shortcut, message));
            }
        }
        Ok(options)
    }

    /// The command's `can_execute` function. Without that option, the command is always enabled.
    pub(crate) fn can_execute_function(&self) -> TokenStream {
        match &self.can_execute_method {
            Some(method) => quote!(Self::#method),
            None => quote!(|_| true),
        }
    }

    /// The name of the variant of the toolkit's `Concurrency`.
    pub(crate) fn concurrency_variant(&self) -> TokenStream {
        match self.concurrency {
            Some(Concurrency::Parallel) => quote!(Parallel),
            Some(Concurrency::Latest) => quote!(Latest),
            None => quote!(OneAtATime),
        }
    }

    /// The `.labelled(…)` call that sets the label, icon and shortcut. Empty if there is no label.
    pub(crate) fn labelled_call(&self) -> TokenStream {
        let Some(label) = &self.label else {
            return TokenStream::new();
        };
        let icon = option_expression(self.icon.as_ref());
        let shortcut = option_expression(self.shortcut.as_ref());
        quote!(.labelled(#label, #icon, #shortcut))
    }

    fn parse_option(&mut self, option: &ParseNestedMeta, signature: &Signature) -> Result<()> {
        let name = option.path.require_ident()?.to_string();
        match name.as_str() {
            "can_execute" => self.can_execute_method = Some(option.value()?.parse()?),
            "internal" => self.is_internal = true,
            "label" => self.label = Some(option.value()?.parse()?),
            "icon" => self.icon = Some(option.value()?.parse()?),
            "shortcut" => self.shortcut = Some(option.value()?.parse()?),
            "parallel" => self.set_concurrency(Concurrency::Parallel, option, signature)?,
            "latest" => self.set_concurrency(Concurrency::Latest, option, signature)?,
            "debounce_ms" => {
                let milliseconds: LitInt = option.value()?.parse()?;
                self.debounce_ms = milliseconds.base10_parse()?;
                self.set_concurrency(Concurrency::Latest, option, signature)?;
            }
            _ => return Err(option.error(UNKNOWN_OPTION)),
        }
        Ok(())
    }

    fn set_concurrency(
        &mut self,
        concurrency: Concurrency,
        option: &ParseNestedMeta,
        signature: &Signature,
    ) -> Result<()> {
        if signature.asyncness.is_none() {
            let name = option.path.require_ident()?;
            let message = format!("`{name}` is for async commands: sync ones never overlap");
            return Err(option.error(message));
        }
        if self.concurrency.is_some() {
            return Err(option.error("choose one of `parallel`, `latest` and `debounce_ms`"));
        }
        self.concurrency = Some(concurrency);
        Ok(())
    }
}

/// The expression `Some("text")` or `None`.
fn option_expression(text: Option<&LitStr>) -> TokenStream {
    match text {
        Some(text) => quote!(::core::option::Option::Some(#text)),
        None => quote!(::core::option::Option::None),
    }
}

/// The client compares shortcuts as text, so each shortcut must have exactly one spelling.
fn check_shortcut_spelling(shortcut: &LitStr) -> Result<()> {
    let text = shortcut.value();
    let mut key = text.as_str();
    for modifier in ["Mod+", "Alt+", "Shift+"] {
        key = key.strip_prefix(modifier).unwrap_or(key);
    }

    let is_single_character = key.chars().count() == 1 && key == key.to_uppercase();
    let is_key_name = key.starts_with(|first: char| first.is_ascii_uppercase())
        && key.chars().all(|character| character.is_ascii_alphanumeric());
    if is_single_character || is_key_name {
        return Ok(());
    }
    let message = "a shortcut is any of `Mod+`, `Alt+` and `Shift+` in this order, then a key such as `S`, `F2` or `Enter`";
    Err(Error::new_spanned(shortcut, message))
}
