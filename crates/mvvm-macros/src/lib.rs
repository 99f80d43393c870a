//! The macros of `kartei-mvvm`. Use them through that crate.

// How the source fits together:
//
// - `derive_view_model.rs` expands `#[derive(ViewModel)]`. It leaves a field's attributes to
//   `observable_options.rs` and `validate.rs`.
// - `view_model_impl.rs` expands `#[view_model]`. It leaves commands to `command.rs` and
//   `command_options.rs`.
// - `derive_route.rs` expands `#[derive(Route)]`, from the patterns that `route_pattern.rs` parses.
// - `property.rs` and `syntax.rs` have what several of them share.
//
// The two view-model macros generate a chain of calls to the builder methods of the toolkit's
// `Class`.

#![deny(missing_docs)]

mod command;
mod command_options;
mod derive_route;
mod derive_view_model;
mod observable_options;
mod property;
mod route_pattern;
mod syntax;
mod validate;
mod view_model_impl;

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
/// | `tracked` | `TrackChanges` compares and reverts the field. |
///
/// `changing`, `changed` and `broadcast` run at the end of an update, if the field's value differs
/// from its value before the update.
///
/// `#[validate(…)]` gives an observable field rules, which are tried in order; see `Validate`.
///
/// | Rule | Holds if |
/// |---|---|
/// | `required`, `length = 2..=40`, `range = 1..=99`, `pattern = "…"`, `email`, `url` | The `Rule` of that name holds. |
/// | `custom = method` | `fn method(&self, value: &V) -> Result<(), String>` returns `Ok`. |
/// | `custom_async = method` | `async fn method(cx: Cx<Self>, value: V) -> Result<(), String>` returns `Ok`. |
/// | `rules = field` | Each `Rule` in that field holds. |
///
/// `message = "…"` replaces the messages of the sync rules in the same attribute.
#[proc_macro_derive(ViewModel, attributes(observable, validate))]
pub fn derive_view_model(input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    derive_view_model::expand(&input).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Makes the `#[computed]` and `#[command]` methods of an `impl` block visible to views.
///
/// A computed property is `fn name(&self) -> V`. A command is either
/// `fn name(&mut self, [cx: &Cx<Self>,] arguments…)` or `async fn name(cx: Cx<Self>, arguments…)`,
/// and returns nothing, a value or a `Result`.
///
/// | Command option | Effect |
/// |---|---|
/// | `can_execute = method` | A run is refused unless `fn method(&self) -> bool` returns true. |
/// | `parallel` | Runs may overlap. Without this or `latest`, a second run is refused. |
/// | `latest` | A new run cancels the one before. |
/// | `debounce_ms = 200` | Like `latest`, and each run first waits this long. |
/// | `internal` | Only Rust can start the command. A view can watch and cancel it. |
/// | `label = "Save"`, `icon = "disk"`, `shortcut = "Mod+S"` | Sets the command's `Presentation`. |
#[proc_macro_attribute]
pub fn view_model(arguments: TokenStream, input: TokenStream) -> TokenStream {
    parse_macro_input!(arguments as syn::parse::Nothing);
    let mut block = parse_macro_input!(input as ItemImpl);
    let generated =
        view_model_impl::expand(&mut block).unwrap_or_else(syn::Error::into_compile_error);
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
    derive_route::expand(&input).unwrap_or_else(syn::Error::into_compile_error).into()
}
