//! `#[command]`

use heck::ToShoutySnakeCase;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{
    Attribute, Error, FnArg, GenericArgument, Ident, ImplItemFn, LitInt, Pat, PathArguments,
    PathSegment, Result, ReturnType, Type,
};

use crate::syntax::{docs, parse_options, refuse_generics, typescript_name};

pub(crate) struct Command<'a> {
    method: &'a ImplItemFn,
    options: Options,
    takes_cx: bool,
    parameters: Vec<(&'a Ident, &'a Type)>,
}

#[derive(Default)]
struct Options {
    can_execute: Option<Ident>,
    concurrency: Option<TokenStream>,
    debounce_ms: u64,
    internal: bool,
}

impl<'a> Command<'a> {
    pub(crate) fn parse(marker: &Attribute, method: &'a ImplItemFn) -> Result<Self> {
        let signature = &method.sig;
        refuse_generics(&signature.generics, "a command")?;
        let is_async = signature.asyncness.is_some();
        let mut typed = signature
            .inputs
            .iter()
            .filter_map(|input| match input {
                FnArg::Typed(typed) => Some(typed),
                FnArg::Receiver(_) => None,
            })
            .peekable();
        let takes_cx = typed
            .next_if(|first| last_segment(&first.ty).is_some_and(|ty| ty.ident == "Cx"))
            .is_some();
        if is_async && (signature.receiver().is_some() || !takes_cx) {
            let message = "an async command takes `cx: Cx<Self>` in place of `self`, which cannot be held across an await";
            return Err(Error::new_spanned(signature, message));
        }
        if !is_async && signature.receiver().is_none_or(|receiver| receiver.reference.is_none()) {
            return Err(Error::new_spanned(
                signature,
                "a sync command takes `&mut self` or `&self`",
            ));
        }
        let parameters = typed.map(|parameter| match (&*parameter.pat, &*parameter.ty) {
            (_, Type::Reference(ty)) => {
                Err(Error::new_spanned(ty, "a command's parameter must be an owned type"))
            }
            (Pat::Ident(name), ty) => Ok((&name.ident, ty)),
            (pattern, _) => {
                Err(Error::new_spanned(pattern, "a command's parameter needs a plain name"))
            }
        });
        Ok(Self {
            method,
            options: Options::parse(marker, is_async)?,
            takes_cx,
            parameters: parameters.collect::<Result<_>>()?,
        })
    }

    pub(crate) fn constant(&self) -> TokenStream {
        let private = quote!(::kartei_mvvm::__private);
        let (visibility, method, constant) =
            (&self.method.vis, &self.method.sig.ident, self.constant_name());
        let (name, doc) = (typescript_name(method), format!("The command [`Self::{method}`]."));

        let types: Vec<_> = self.parameters.iter().map(|(_, ty)| ty).collect();
        let names: Vec<_> =
            (0..types.len()).map(|index| format_ident!("argument_{index}")).collect();
        let (arguments, pattern) = match (types.as_slice(), names.as_slice()) {
            ([ty], [name]) => (quote!(#ty), quote!(#name)),
            _ => (quote!((#(#types),*)), quote!((#(#names),*))),
        };

        let (output, is_fallible) = self.output();
        let wrap = |call: TokenStream| match is_fallible {
            true => quote!(#call.map_err(::core::convert::Into::into)),
            false => quote!(::core::result::Result::Ok(#call)),
        };
        let body = if self.method.sig.asyncness.is_some() {
            let result = wrap(quote!(Self::#method(cx, #(#names),*).await));
            quote!(#private::Body::Async(|cx, #pattern| ::std::boxed::Box::pin(async move { #result })))
        } else {
            let cx = self.takes_cx.then(|| quote!(_cx,));
            let result = wrap(quote!(vm.#method(#cx #(#names),*)));
            quote!(#private::Body::Sync(|vm, _cx, #pattern| #result))
        };

        let Options { can_execute, concurrency, debounce_ms, .. } = &self.options;
        let can_execute =
            can_execute.as_ref().map_or_else(|| quote!(|_| true), |check| quote!(Self::#check));
        let concurrency = concurrency.clone().unwrap_or_else(|| quote!(OneAtATime));
        quote! {
            #[doc = #doc]
            #visibility const #constant: ::kartei_mvvm::Command<Self, #arguments, #output> =
                ::kartei_mvvm::Command::new(#name, #can_execute, #private::Concurrency::#concurrency, #debounce_ms, #body);
        }
    }

    pub(crate) fn registration(&self) -> TokenStream {
        let (constant, docs) = (self.constant_name(), docs(&self.method.attrs));
        if self.options.internal {
            return quote!(.internal_command(Self::#constant, #docs));
        }
        let parameters = self.parameters.iter().map(|(name, ty)| {
            let name = typescript_name(name);
            quote!(::kartei_mvvm::__private::Parameter(#name, <#ty as ::kartei_mvvm::__private::Type>::definition))
        });
        quote!(.command(Self::#constant, #docs, ::std::vec![#(#parameters),*]))
    }

    fn constant_name(&self) -> Ident {
        let method = &self.method.sig.ident;
        Ident::new(&method.unraw().to_string().to_shouty_snake_case(), method.span())
    }

    /// The type of a successful result, and whether the method wraps it in a `Result`.
    fn output(&self) -> (TokenStream, bool) {
        let ReturnType::Type(_, ty) = &self.method.sig.output else {
            return (quote!(()), false);
        };
        if let Some(PathSegment { ident, arguments: PathArguments::AngleBracketed(generics) }) =
            last_segment(ty)
            && ident == "Result"
            && let Some(GenericArgument::Type(success)) = generics.args.first()
        {
            return (quote!(#success), true);
        }
        (quote!(#ty), false)
    }
}

impl Options {
    fn parse(marker: &Attribute, is_async: bool) -> Result<Self> {
        let mut options = Self::default();
        parse_options(marker, |option| {
            let name = option.path.require_ident()?.to_string();
            let concurrency = match name.as_str() {
                "can_execute" => {
                    options.can_execute = Some(option.value()?.parse()?);
                    return Ok(());
                }
                "internal" => {
                    options.internal = true;
                    return Ok(());
                }
                "parallel" => quote!(Parallel),
                "latest" => quote!(Latest),
                "debounce_ms" => {
                    options.debounce_ms = option.value()?.parse::<LitInt>()?.base10_parse()?;
                    quote!(Latest)
                }
                _ => return Err(option.error("expected `can_execute = method`, `parallel`, `latest`, `debounce_ms = N` or `internal`")),
            };
            if !is_async {
                return Err(option
                    .error(format!("`{name}` is for async commands: sync ones never overlap")));
            }
            match options.concurrency.replace(concurrency) {
                Some(_) => {
                    Err(option.error("choose one of `parallel`, `latest` and `debounce_ms`"))
                }
                None => Ok(()),
            }
        })?;
        Ok(options)
    }
}

fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match ty {
        Type::Reference(reference) => last_segment(&reference.elem),
        Type::Path(path) => path.path.segments.last(),
        _ => None,
    }
}
