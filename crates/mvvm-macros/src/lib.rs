//! The macros of `kartei-mvvm`. Use them through that crate.

#![deny(missing_docs)]

mod command;
mod command_options;
mod fields;
mod members;
mod route;
mod rules;
mod syntax;

use proc_macro::TokenStream;
use quote::quote;
use syn::{DeriveInput, ItemImpl, parse_macro_input};

/// Makes a struct's `#[observable]` fields visible to views. Other fields stay private.
///
/// | Option | Effect |
/// |---|---|
/// | `two_way` | A view may write the field. |
/// | `changing = method` | Calls `fn method(&self, old: &V, new: &V)` with the old value in place. |
/// | `changed = method` | Calls `fn method(&mut self, old: &V, new: &V, cx: &Cx<Self>)`. |
/// | `broadcast = field` | Sends `PropertyChanged` through the `Messenger` in that field. |
/// | `tracked` | The field counts for `TrackChanges`. |
///
/// Hooks run at the end of each update that leaves the field different.
///
/// `#[validate(…)]` gives an observable field rules, which are tried in order; see `Validate`.
///
/// | Rule | Holds if |
/// |---|---|
/// | `required`, `length = 2..=40`, `range = 1..=99`, `pattern = "…"`, `email`, `url` | The `Rule` of that name does. |
/// | `custom = method` | `fn method(&self, value: &V) -> Result<(), String>` gives `Ok`. |
/// | `custom_async = method` | `async fn method(cx: Cx<Self>, value: V) -> Result<(), String>` does. |
/// | `rules = field` | Each `Rule` in that field does. |
///
/// `message = "…"` replaces the messages of the sync rules in the same attribute.
#[proc_macro_derive(ViewModel, attributes(observable, validate))]
pub fn derive_view_model(input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    fields::expand(&input).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Makes the `#[computed]` and `#[command]` methods of an `impl` block visible to views.
///
/// A computed property is `fn name(&self) -> V`. A command is either
/// `fn name(&mut self, [cx: &Cx<Self>,] arguments…)` or `async fn name(cx: Cx<Self>, arguments…)`,
/// and returns nothing, a value or a `Result`.
///
/// | Command option | Effect |
/// |---|---|
/// | `can_execute = method` | Refused unless `fn method(&self) -> bool` holds. |
/// | `parallel` | Runs may overlap. Without this or `latest`, a second run is refused. |
/// | `latest` | A new run cancels the one before. |
/// | `debounce_ms = 200` | Like `latest`, and each run first waits this long. |
/// | `internal` | Only Rust starts it; a view can watch and cancel it. |
/// | `label = "Save"`, `icon = "disk"`, `shortcut = "Mod+S"` | Its `Presentation`. |
#[proc_macro_attribute]
pub fn view_model(arguments: TokenStream, input: TokenStream) -> TokenStream {
    parse_macro_input!(arguments as syn::parse::Nothing);
    let mut block = parse_macro_input!(input as ItemImpl);
    let generated = members::expand(&mut block).unwrap_or_else(syn::Error::into_compile_error);
    quote!(#block #generated).into()
}

/// Makes an enum a `Route`. Each variant has a `#[route("…")]` that names all of its fields.
///
/// | In the pattern | Field |
/// |---|---|
/// | `/shops/{id}` | A path segment: any `Display + FromStr` |
/// | `/shops/{..page}` | The rest of the path: another `Route` |
/// | `?{search}&{sort}` | Query parameters: each an `Option` |
/// | `#{section}` | The anchor: an `Option` |
#[proc_macro_derive(Route, attributes(route))]
pub fn derive_route(input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    route::expand(&input).unwrap_or_else(syn::Error::into_compile_error).into()
}
