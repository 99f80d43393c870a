//! The rules of one field, and the hook that flags the field and starts its async rule.

use futures_util::future::BoxFuture;

use super::{AsyncCheckState, Validate, validation, validation_mut};
use crate::Cx;
use crate::class::Class;
use crate::error::catch_panic_async;
use crate::property::{Field, FieldValue, HookEffect, is_same_value};

/// `Ok` if the rules hold, or else the message to show.
type Verdict = Result<(), String>;

/// One sync rule of a field. It gets the whole view-model, so it may look at other fields.
type SyncCheck<T> = Box<dyn Fn(&T) -> Verdict + Send + Sync>;

/// The async rule of a field.
type AsyncCheck<T, V> = fn(Cx<T>, V) -> BoxFuture<'static, Verdict>;

/// The rules of one field, with the field's type erased.
pub(crate) struct Validator<T> {
    pub(super) field_name: &'static str,
    sync_checks: Vec<SyncCheck<T>>,
    /// Returns true if the field has an async rule and a value that has not been checked yet. The
    /// check starts when the current update ends.
    pub(super) is_async_check_due: Box<dyn Fn(&T) -> bool + Send + Sync>,
}

impl<T: Validate> Validator<T> {
    /// Tries the sync rules in order, and returns the message of the first rule that fails.
    pub(super) fn sync_verdict(&self, model: &T) -> Verdict {
        for check in &self.sync_checks {
            check(model)?;
        }
        Ok(())
    }

    /// The field's error from a sync or an async rule, whether or not the field is flagged.
    pub(super) fn error(&self, model: &T) -> Option<String> {
        if let Err(message) = self.sync_verdict(model) {
            return Some(message);
        }
        match validation(model).async_checks.get(self.field_name) {
            Some(AsyncCheckState::Failed(message)) => Some(message.clone()),
            Some(AsyncCheckState::Running { .. }) | None => None,
        }
    }

    /// The field's error, if the field is flagged.
    pub(super) fn shown_error(&self, model: &T) -> Option<String> {
        let is_flagged = validation(model).flagged_fields.contains(self.field_name);
        if is_flagged { self.error(model) } else { None }
    }
}

impl<T: Validate> Class<T> {
    /// Adds the rules of a field.
    pub fn validated<V: FieldValue>(
        mut self,
        field: Field<T, V>,
        sync_checks: Vec<SyncCheck<T>>,
        async_check: Option<AsyncCheck<T, V>>,
    ) -> Self {
        let validator_index = self.validators.len();
        self.validators.push(Validator {
            field_name: field.name,
            sync_checks,
            is_async_check_due: Box::new(move |model| {
                async_check.is_some() && has_new_value(model, field)
            }),
        });

        self.hook_factories.push(Box::new(move |model| {
            let mut hook = ValidationHook {
                field,
                validator_index,
                async_check,
                last_verdict: None,
                last_clear_count: validation(model).clear_count,
            };
            Box::new(move |model, cx| {
                hook.after_update(model, cx);
                HookEffect::FieldsUnchanged
            })
        }));
        self
    }
}

/// Validates one field of one view-model after each update.
struct ValidationHook<T, V> {
    field: Field<T, V>,
    /// The position of the field's [`Validator`] in the class.
    validator_index: usize,
    async_check: Option<AsyncCheck<T, V>>,
    /// The verdict of the sync rules when the hook last ran. `None` before its first run.
    last_verdict: Option<Verdict>,
    /// The value of `Validation::clear_count` when the hook last ran, or else was created.
    last_clear_count: u64,
}

impl<T: Validate, V: FieldValue> ValidationHook<T, V> {
    /// If the field's value or verdict has changed, flags the field and restarts its async rule.
    fn after_update(&mut self, model: &mut T, cx: &Cx<T>) {
        let clear_count = validation(model).clear_count;
        let were_errors_cleared = clear_count != self.last_clear_count;
        self.last_clear_count = clear_count;

        let verdict = T::class().validators[self.validator_index].sync_verdict(model);
        let has_new_verdict = self.last_verdict.as_ref() != Some(&verdict);
        if !has_new_value(model, self.field) && !has_new_verdict {
            return;
        }

        let name = self.field.name;
        let value = (self.field.get)(model).clone();
        let state = validation_mut(model);

        // A form that has just been created or cleared shows no errors.
        let is_fresh_form = self.last_verdict.is_none() || were_errors_cleared;
        if !is_fresh_form {
            state.flagged_fields.insert(name);
        }

        // Cancel the running check, or discard the previous failure.
        state.async_checks.remove(name);
        if let Some(check) = self.async_check
            && verdict.is_ok()
        {
            let running = start_async_check(cx, name, check, value.clone());
            state.async_checks.insert(name, running);
        }

        state.checked_values.insert(name, Box::new(value));
        self.last_verdict = Some(verdict);
    }
}

/// Whether the field's value differs from the value that was last checked.
fn has_new_value<T: Validate, V: FieldValue>(model: &T, field: Field<T, V>) -> bool {
    let checked = validation(model).checked_values.get(field.name);
    match checked.and_then(|checked| checked.downcast_ref()) {
        Some(checked) => !is_same_value(checked, (field.get)(model)),
        None => true,
    }
}

/// Starts an async rule. Dropping the returned state cancels the check, so that the result for an
/// outdated value is never shown.
fn start_async_check<T: Validate, V: FieldValue>(
    cx: &Cx<T>,
    field_name: &'static str,
    check: AsyncCheck<T, V>,
    value: V,
) -> AsyncCheckState {
    let cancellation = cx.cancellation();
    cx.spawn_until(cancellation.clone(), move |cx| async move {
        match catch_panic_async(async { Ok(check(cx.clone(), value).await) }).await {
            Ok(verdict) => {
                cx.update(|model| store_async_verdict(model, field_name, verdict))?;
                Ok(())
            }
            Err(panic) => {
                let verdict = Err("This could not be checked.".to_owned());
                cx.update(|model| store_async_verdict(model, field_name, verdict))?;
                Err(panic)
            }
        }
    });
    AsyncCheckState::Running { _cancel_on_drop: cancellation.drop_guard() }
}

fn store_async_verdict<T: Validate>(model: &mut T, field_name: &'static str, verdict: Verdict) {
    let async_checks = &mut validation_mut(model).async_checks;
    match verdict {
        Ok(()) => async_checks.remove(field_name),
        Err(message) => async_checks.insert(field_name, AsyncCheckState::Failed(message)),
    };
}
