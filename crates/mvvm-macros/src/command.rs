//! `#[command]`

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{
    Attribute, Error, FnArg, GenericArgument, Ident, ImplItemFn, Pat, PathArguments, PathSegment,
    Result, ReturnType, Type,
};

use crate::command_options::Options;
use crate::syntax::{constant_name, docs, last_segment, refuse_generics, typescript_name};

pub(crate) struct Command<'a> {
    method: &'a ImplItemFn,
    options: Options,
    takes_cx: bool,
    parameters: Vec<(&'a Ident, &'a Type)>,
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
        let parameters: Vec<_> = parameters.collect::<Result<_>>()?;
        Ok(Self {
            method,
            options: Options::parse(marker, is_async, !parameters.is_empty())?,
            takes_cx,
            parameters,
        })
    }

    pub(crate) fn constant(&self) -> TokenStream {
        let private = quote!(::kartei_mvvm::__private);
        let (visibility, method, constant) =
            (&self.method.vis, &self.method.sig.ident, constant_name(&self.method.sig.ident));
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
        let labelling = self.options.labelling();
        let concurrency = concurrency.clone().unwrap_or_else(|| quote!(OneAtATime));
        quote! {
            #[doc = #doc]
            #visibility const #constant: ::kartei_mvvm::Command<Self, #arguments, #output> =
                ::kartei_mvvm::Command::<Self, #arguments, #output>::new(#name, #can_execute, #private::Concurrency::#concurrency, #debounce_ms, #body) #labelling;
        }
    }

    pub(crate) fn registration(&self) -> TokenStream {
        let (constant, docs) = (constant_name(&self.method.sig.ident), docs(&self.method.attrs));
        if self.options.internal {
            return quote!(.internal_command(Self::#constant, #docs));
        }
        let parameters = self.parameters.iter().map(|(name, ty)| {
            let name = typescript_name(name);
            quote!(::kartei_mvvm::__private::Parameter(#name, <#ty as ::kartei_mvvm::__private::Type>::definition))
        });
        quote!(.command(Self::#constant, #docs, ::std::vec![#(#parameters),*]))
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
