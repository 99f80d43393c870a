//! Commands as a view reaches them: by name, with JSON for arguments and results.

use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use specta::datatype::DataType;
use specta::{Type, Types};

use super::{Command, Outcome, Presentation, Refusal};
use crate::bridge::{Json, Respond};
use crate::class::Class;
use crate::node::Node;
use crate::{Failure, ViewModel};

type Describe = fn(&mut Types) -> DataType;
type IsEnabled<T> = Box<dyn Fn(&T, &Node<T>) -> bool + Send + Sync>;
type Start<T> = Box<dyn Fn(&Arc<Node<T>>, Vec<Value>, Respond) + Send + Sync>;

/// A parameter's name and type.
pub struct Parameter(pub &'static str, pub Describe);

pub(crate) struct CommandEntry<T> {
    pub(crate) name: &'static str,
    pub(crate) docs: &'static str,
    pub(crate) presentation: Option<Presentation>,
    pub(crate) is_enabled: IsEnabled<T>,
    /// None for an internal command, which a view can watch and cancel but not start.
    pub(crate) callable: Option<Callable<T>>,
}

pub(crate) struct Callable<T> {
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) result: Describe,
    pub(crate) start: Start<T>,
}

impl<T: ViewModel> Class<T> {
    /// Adds a command that views may run.
    pub fn command<A, R>(
        self,
        command: Command<T, A, R>,
        docs: &'static str,
        parameters: Vec<Parameter>,
    ) -> Self
    where
        A: DeserializeOwned + Send + 'static,
        R: Serialize + Type + Send + 'static,
    {
        let arity = parameters.len();
        let start: Start<T> = Box::new(move |node, arguments, respond| {
            let arguments = match decode(arguments, arity) {
                Ok(arguments) => arguments,
                Err(refusal) => return respond(Outcome::Refused(refusal)),
            };
            let host = node.host.clone();
            let encode = move |result: R| match Json::new(&result) {
                Ok(json) => Outcome::Done(json),
                Err(error) => host.fail(Failure::of::<T>(command.name, error.into())),
            };
            command.start(node, arguments, |outcome| respond(outcome.and_then(encode)));
        });
        self.entry(command, docs, Some(Callable { parameters, result: R::definition, start }))
    }

    /// Adds a command that only Rust may run.
    pub fn internal_command<A, R>(self, command: Command<T, A, R>, docs: &'static str) -> Self
    where
        A: Send + 'static,
        R: Send + 'static,
    {
        self.entry(command, docs, None)
    }

    fn entry<A, R>(
        mut self,
        command: Command<T, A, R>,
        docs: &'static str,
        callable: Option<Callable<T>>,
    ) -> Self
    where
        A: Send + 'static,
        R: Send + 'static,
    {
        let is_enabled: IsEnabled<T> =
            Box::new(move |model, node| command.refusal(model, node).is_none());
        self.commands.push(CommandEntry {
            name: command.name,
            docs,
            presentation: command.presentation,
            is_enabled,
            callable,
        });
        self
    }
}

fn decode<A: DeserializeOwned>(mut arguments: Vec<Value>, arity: usize) -> Result<A, Refusal> {
    if arguments.len() != arity {
        return Err(Refusal::WrongType(format!(
            "expected {arity} arguments, got {}",
            arguments.len()
        )));
    }
    let value =
        if arity > 1 { Value::Array(arguments) } else { arguments.pop().unwrap_or_default() };
    serde_json::from_value(value).map_err(|error| Refusal::WrongType(error.to_string()))
}
