//! The options of `#[command(…)]`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::meta::ParseNestedMeta;
use syn::{Attribute, Error, Ident, LitInt, LitStr, Result};

use crate::syntax::parse_options;

const EXPECTED: &str = "expected `can_execute = method`, `parallel`, `latest`, `debounce_ms = N`, `internal`, \
                        `label = \"…\"`, `icon = \"…\"` or `shortcut = \"…\"`";

#[derive(Default)]
pub(crate) struct Options {
    pub(crate) can_execute: Option<Ident>,
    pub(crate) concurrency: Option<TokenStream>,
    pub(crate) debounce_ms: u64,
    pub(crate) internal: bool,
    label: Option<LitStr>,
    icon: Option<LitStr>,
    shortcut: Option<LitStr>,
}

impl Options {
    pub(crate) fn parse(marker: &Attribute, is_async: bool, has_parameters: bool) -> Result<Self> {
        let mut options = Self::default();
        parse_options(marker, |option| options.add(&option, is_async))?;
        if let Some(extra) =
            options.icon.as_ref().or(options.shortcut.as_ref()).filter(|_| options.label.is_none())
        {
            return Err(Error::new_spanned(
                extra,
                "a command with an icon or shortcut needs a `label` too",
            ));
        }
        if let Some(shortcut) = &options.shortcut {
            check_shortcut(shortcut)?;
            if has_parameters || options.internal {
                return Err(Error::new_spanned(
                    shortcut,
                    "a key cannot run a command that has parameters or is `internal`",
                ));
            }
        }
        Ok(options)
    }

    /// The call that gives a command its label, if it has one.
    pub(crate) fn labelling(&self) -> Option<TokenStream> {
        let optional = |text: &Option<LitStr>| {
            text.as_ref().map_or_else(
                || quote!(::core::option::Option::None),
                |text| quote!(::core::option::Option::Some(#text)),
            )
        };
        let (label, icon, shortcut) =
            (self.label.as_ref()?, optional(&self.icon), optional(&self.shortcut));
        Some(quote!(.labelled(#label, #icon, #shortcut)))
    }

    fn add(&mut self, option: &ParseNestedMeta, is_async: bool) -> Result<()> {
        match option.path.require_ident()?.to_string().as_str() {
            "can_execute" => self.can_execute = Some(option.value()?.parse()?),
            "internal" => self.internal = true,
            "label" => self.label = Some(option.value()?.parse()?),
            "icon" => self.icon = Some(option.value()?.parse()?),
            "shortcut" => self.shortcut = Some(option.value()?.parse()?),
            name @ ("parallel" | "latest" | "debounce_ms") => {
                if name == "debounce_ms" {
                    self.debounce_ms = option.value()?.parse::<LitInt>()?.base10_parse()?;
                }
                if !is_async {
                    return Err(option.error(format!(
                        "`{name}` is for async commands: sync ones never overlap"
                    )));
                }
                if self
                    .concurrency
                    .replace(if name == "parallel" { quote!(Parallel) } else { quote!(Latest) })
                    .is_some()
                {
                    return Err(
                        option.error("choose one of `parallel`, `latest` and `debounce_ms`")
                    );
                }
            }
            _ => return Err(option.error(EXPECTED)),
        }
        Ok(())
    }
}

/// The client compares shortcuts as text, so each has one spelling.
fn check_shortcut(shortcut: &LitStr) -> Result<()> {
    let text = shortcut.value();
    let key = ["Mod+", "Alt+", "Shift+"]
        .iter()
        .fold(text.as_str(), |rest, modifier| rest.strip_prefix(modifier).unwrap_or(rest));
    let is_single = key.chars().count() == 1 && key == key.to_uppercase();
    let is_named = key.starts_with(|first: char| first.is_ascii_uppercase())
        && key.chars().all(|c| c.is_ascii_alphanumeric());
    if is_single || is_named {
        return Ok(());
    }
    Err(Error::new_spanned(
        shortcut,
        "a shortcut is any of `Mod+`, `Alt+` and `Shift+` in this order, then a key such as `S`, `F2` or `Enter`",
    ))
}
