use futures_util::future::BoxFuture;

use super::{AsyncState, Validate, state, state_mut};
use crate::Cx;
use crate::class::Class;
use crate::error::catch_async;
use crate::property::{Field, FieldValue, is_same};

/// One rule of a field, which may look at the rest of the view-model.
type Check<T> = Box<dyn Fn(&T) -> Result<(), String> + Send + Sync>;

/// The async rule of a field.
type AsyncCheck<T, V> = fn(Cx<T>, V) -> BoxFuture<'static, Result<(), String>>;

/// The rules of one field.
pub(crate) struct Validator<T> {
    pub(super) name: &'static str,
    checks: Vec<Check<T>>,
    /// Whether it has an async rule that will start when the current update ends.
    pub(super) is_unchecked: Box<dyn Fn(&T) -> bool + Send + Sync>,
}

impl<T: Validate> Validator<T> {
    /// Of the sync rules: the first that is broken.
    pub(super) fn verdict(&self, model: &T) -> Result<(), String> {
        self.checks.iter().try_for_each(|check| check(model))
    }

    pub(super) fn error(&self, model: &T) -> Option<String> {
        self.verdict(model).err().or_else(|| match state(model).async_checks.get(self.name)? {
            AsyncState::Failed(message) => Some(message.clone()),
            AsyncState::Running { .. } => None,
        })
    }

    pub(super) fn shown_error(&self, model: &T) -> Option<String> {
        state(model).flagged.contains(self.name).then(|| self.error(model)).flatten()
    }
}

impl<T: Validate> Class<T> {
    /// Adds the rules of a field.
    pub fn validated<V: FieldValue>(
        mut self,
        field: Field<T, V>,
        checks: Vec<Check<T>>,
        async_check: Option<AsyncCheck<T, V>>,
    ) -> Self {
        let index = self.validators.len();
        let is_seen = move |model: &T| {
            let seen = state(model).seen.get(field.name).and_then(|seen| seen.downcast_ref());
            seen.is_some_and(|seen| is_same(seen, (field.get)(model)))
        };
        let is_unchecked = Box::new(move |model: &T| async_check.is_some() && !is_seen(model));
        self.validators.push(Validator { name: field.name, checks, is_unchecked });
        self.hooks.push(Box::new(move |model| {
            let mut last_verdict = None;
            let mut clears = state(model).clears;
            Box::new(move |model, cx| {
                let was_cleared = std::mem::replace(&mut clears, state(model).clears) != clears;
                let (value, verdict) =
                    ((field.get)(model), T::class().validators[index].verdict(model));
                if is_seen(model) && last_verdict.as_ref() == Some(&verdict) {
                    return false;
                }
                let (value, is_fresh) = (value.clone(), last_verdict.is_none() || was_cleared);
                let state = state_mut(model);
                state.flagged.extend((!is_fresh).then_some(field.name));
                state.async_checks.remove(field.name);
                if let Some(check) = async_check.filter(|_| verdict.is_ok()) {
                    state
                        .async_checks
                        .insert(field.name, start(cx, field.name, check, value.clone()));
                }
                state.seen.insert(field.name, Box::new(value));
                last_verdict = Some(verdict);
                false
            })
        }));
        self
    }
}

/// Dropping the result stops the check, so that the answer about an old value never shows.
fn start<T: Validate, V: FieldValue>(
    cx: &Cx<T>,
    name: &'static str,
    check: AsyncCheck<T, V>,
    value: V,
) -> AsyncState {
    let stop = cx.cancellation();
    cx.spawn_until(stop.clone(), move |cx| async move {
        let answer = catch_async(async { Ok(check(cx.clone(), value).await) }).await;
        let verdict = answer
            .as_ref()
            .map_or_else(|_panic| Err("This could not be checked.".to_owned()), Clone::clone);
        cx.update(|model| match verdict {
            Ok(()) => state_mut(model).async_checks.remove(name),
            Err(message) => state_mut(model).async_checks.insert(name, AsyncState::Failed(message)),
        })?;
        answer.map(drop)
    });
    AsyncState::Running { _stop: stop.drop_guard() }
}
