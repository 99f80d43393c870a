//! Type-erased commands, which a view calls by name, with JSON for arguments and results.

use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use specta::datatype::DataType;
use specta::{Type, Types};

use super::{Command, Outcome, Presentation, Refusal};
use crate::any_node::Respond;
use crate::bridge::Json;
use crate::class::Class;
use crate::node::Node;
use crate::{Failure, ViewModel};

/// Describes a type for the TypeScript bindings.
type DescribeType = fn(&mut Types) -> DataType;
type CanExecute<T> = Box<dyn Fn(&T, &Node<T>) -> bool + Send + Sync>;
type StartFromJson<T> = Box<dyn Fn(&Arc<Node<T>>, Vec<Value>, Respond) + Send + Sync>;

/// The name and the type of a command's parameter.
pub struct Parameter(pub &'static str, pub DescribeType);

/// A [`Command`] in its [`Class`], with the types of its arguments and its result erased.
pub(crate) struct CommandEntry<T> {
    pub(crate) name: &'static str,
    pub(crate) docs: &'static str,
    pub(crate) presentation: Option<Presentation>,
    /// Whether the command would start now.
    pub(crate) can_execute: CanExecute<T>,
    /// `None` for an internal command, which a view can watch and cancel but not start.
    pub(crate) callable: Option<Callable<T>>,
}

/// What a view needs in order to start a command.
pub(crate) struct Callable<T> {
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) describe_result: DescribeType,
    pub(crate) start: StartFromJson<T>,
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
        let start = start_from_json(command, parameters.len());
        let callable = Callable { parameters, describe_result: R::definition, start };
        self.add_command(command, docs, Some(callable))
    }

    /// Adds a command that only Rust may run.
    pub fn internal_command<A, R>(self, command: Command<T, A, R>, docs: &'static str) -> Self
    where
        A: Send + 'static,
        R: Send + 'static,
    {
        self.add_command(command, docs, None)
    }

    fn add_command<A, R>(
        mut self,
        command: Command<T, A, R>,
        docs: &'static str,
        callable: Option<Callable<T>>,
    ) -> Self
    where
        A: Send + 'static,
        R: Send + 'static,
    {
        self.commands.push(CommandEntry {
            name: command.name,
            docs,
            presentation: command.presentation,
            can_execute: Box::new(move |model, node| command.refusal(model, node).is_none()),
            callable,
        });
        self
    }
}

/// Wraps `command` in a function that decodes the arguments, starts a run, and encodes the result.
fn start_from_json<T, A, R>(command: Command<T, A, R>, parameter_count: usize) -> StartFromJson<T>
where
    T: ViewModel,
    A: DeserializeOwned + Send + 'static,
    R: Serialize + Send + 'static,
{
    Box::new(move |node, arguments, respond| {
        let arguments = match decode_arguments(arguments, parameter_count) {
            Ok(arguments) => arguments,
            Err(refusal) => return respond(Outcome::Refused(refusal)),
        };
        let host = node.host.clone();
        let encode_result = move |result: R| match Json::new(&result) {
            Ok(json) => Outcome::Done(json),
            Err(error) => host.report_call_failure(Failure::of::<T>(command.name, error.into())),
        };
        command.start(node, arguments, |outcome| respond(outcome.and_then(encode_result)));
    })
}

fn decode_arguments<A: DeserializeOwned>(
    mut arguments: Vec<Value>,
    parameter_count: usize,
) -> Result<A, Refusal> {
    if arguments.len() != parameter_count {
        let detail = format!("expected {parameter_count} arguments, got {}", arguments.len());
        return Err(Refusal::WrongType(detail));
    }
    // `A` is `()`, the type of the only parameter, or a tuple.
    let value = match parameter_count {
        0 => Value::Null,
        1 => arguments.remove(0),
        _ => Value::Array(arguments),
    };
    serde_json::from_value(value).map_err(|error| Refusal::WrongType(error.to_string()))
}
