//! What a preview proposes beyond the inferred types: blanks, choices, addresses and links.
//!
//! These are likely and not certain, so they are applied only where somebody has asked for them or
//! can see them first. Whatever the options say about a column stands.

use super::evidence::PERCENT_TO_FIT;
use super::link_names::{self, NameMatch};
use super::profile::Profile;
use super::{ColumnOptions, ColumnPlan, Import, ImportPreview, KeyColumn, LinkTarget};
use crate::schema::Table;
use crate::value::FieldType;

const MAX_CHOICES: usize = 25;
const MAX_CHOICE_CHARACTERS: usize = 40;
/// With fewer records, values may repeat by chance.
const MIN_CELLS_FOR_CHOICES: u64 = 10;
const MIN_CELLS_PER_CHOICE: u64 = 3;
/// Where the names agree, a link is proposed even if some records that it refers to are missing.
const PERCENT_TO_LINK_BY_NAME: u64 = 80;
/// Without matching names, a link needs this many different values, all of them found.
const MIN_VALUES_TO_LINK_WITHOUT_NAME: usize = 3;

/// One table of an import, and what reading it has shown.
pub struct Previewed<'a> {
    pub import: Import,
    pub preview: &'a ImportPreview,
    /// The table that it is added to, unless it makes a new one.
    pub into: Option<&'a Table>,
}

/// Completes the options of tables that are imported together. `existing` are the keys of the
/// database that they go into. Returns all keys that their links could lead to.
pub fn suggest_options(tables: &mut [Previewed], existing: &[KeyColumn]) -> Vec<KeyColumn> {
    suggest_blanks(tables);
    let mut keys = Vec::new();
    for table in tables.iter().filter(|table| table.into.is_none()) {
        keys.extend(
            table
                .plans()
                .iter()
                .filter_map(|plan| KeyColumn::of_column(&table.import, table.preview, plan)),
        );
    }
    keys.extend_from_slice(existing);
    for table in tables.iter_mut() {
        table.suggest_links(&keys);
        table.suggest_types();
    }
    // Words such as `n/a` are misfits among addresses, which they were not among text.
    suggest_blanks(tables);
    keys
}

/// A word that stands for a missing value among numbers or dates does so in text too.
fn suggest_blanks(tables: &mut [Previewed]) {
    let plans: Vec<_> = tables.iter().map(Previewed::plans).collect();
    let all_found = plans.iter().flatten().filter_map(|plan| plan.null_words.as_ref());
    let certain: Vec<_> =
        all_found.filter(|found| found.are_only_misfits).flat_map(|found| &found.words).collect();
    for (table, plans) in tables.iter_mut().zip(&plans) {
        for plan in plans {
            if plan
                .null_words
                .as_ref()
                .is_some_and(|found| found.words.iter().all(|word| certain.contains(&word)))
            {
                table.options_mut(plan).blanks_null_words.get_or_insert(true);
            }
        }
    }
}

/// How well a column's values and name go with a key.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    key: &'a KeyColumn,
    percent_found: u64,
    different_values: usize,
    names: NameMatch,
}

impl Previewed<'_> {
    pub fn plans(&self) -> Vec<ColumnPlan> {
        self.preview.plan(&self.import, self.into)
    }

    fn options_mut(&mut self, plan: &ColumnPlan) -> &mut ColumnOptions {
        self.import.options.columns.entry(plan.name.clone()).or_default()
    }

    fn column_options(&self, plan: &ColumnPlan) -> ColumnOptions {
        self.import.options.for_column(&plan.name)
    }

    /// Whether the column makes a new field, about whose type nothing has been said.
    fn has_undecided_type(&self, plan: &ColumnPlan) -> bool {
        plan.target.is_none()
            && plan.link.is_none()
            && !plan.is_left_out
            && self.column_options(plan).kind.is_none()
    }

    fn suggest_links(&mut self, keys: &[KeyColumn]) {
        let plans = self.plans();
        let mut proposed = Vec::new();
        for plan in &plans {
            let is_link_without_target =
                self.column_options(plan).kind == Some(FieldType::Link) && plan.link.is_none();
            if !is_link_without_target && !self.has_undecided_type(plan) {
                continue;
            }
            // Of several that are as good, `max_by_key` takes the last, and the first is wanted.
            let candidates = self.candidates(plan, keys, is_link_without_target).into_iter().rev();
            let rank = |candidate: &Candidate| {
                (
                    candidate.percent_found >= PERCENT_TO_LINK_BY_NAME,
                    candidate.names,
                    candidate.percent_found,
                    candidate.key.is_first,
                )
            };
            if is_link_without_target {
                self.options_mut(plan).link =
                    candidates.max_by_key(rank).map(|best| best.key.target);
            } else {
                let likely = candidates.filter(|candidate| self.is_likely(plan, candidate));
                proposed.extend(likely.max_by_key(rank).map(|best| (plan, best.key)));
            }
        }
        for &(plan, key) in &proposed {
            // Beside a customer's number, the customer's name is only a copy.
            let is_copy = !key.is_first
                && proposed.iter().any(|(_, other)| other.table == key.table && other.is_first);
            if !is_copy {
                let options = self.options_mut(plan);
                options.kind = Some(FieldType::Link);
                options.link = Some(key.target);
            }
        }
    }

    /// Unless `takes_any`, a key of another name is dropped at the first value that it lacks.
    fn candidates<'k>(
        &self,
        plan: &ColumnPlan,
        keys: &'k [KeyColumn],
        takes_any: bool,
    ) -> Vec<Candidate<'k>> {
        let itself = LinkTarget::Imported { sheet: self.import.part, column: plan.column };
        let values: Vec<_> = self
            .profile(plan)
            .map(|profile| profile.values(plan.blanks()).collect())
            .unwrap_or_default();
        let mut candidates = Vec::new();
        for key in keys.iter().filter(|key| key.target != itself) {
            let names = link_names::compare(&plan.name, &key.table, &key.name);
            if takes_any
                || names != NameMatch::None
                || values.iter().all(|(value, _)| key.has(value))
            {
                let found = values.iter().filter(|(value, _)| key.has(value)).count();
                let percent_found = (found * 100 / values.len().max(1)) as u64;
                candidates.push(Candidate {
                    key,
                    percent_found,
                    different_values: values.len(),
                    names,
                });
            }
        }
        candidates
    }

    fn is_likely(&self, plan: &ColumnPlan, candidate: &Candidate) -> bool {
        let key = candidate.key;
        let is_own_table = match key.target {
            LinkTarget::Imported { sheet, .. } => sheet == self.import.part,
            LinkTarget::Existing(link) => self.into.is_some_and(|table| table.id == link.table),
        };
        if is_own_table
            || !key.values.is_unique
            || candidate.percent_found < PERCENT_TO_LINK_BY_NAME
        {
            return false;
        }
        // Two lists of the same kind, such as those of two years, have the same keys and are not linked.
        let is_unique = self.profile(plan).and_then(Profile::keys).is_some_and(|own| own.is_unique);
        let is_own_key = is_unique && (plan.column == 0 || !key.is_first);
        match candidate.names {
            NameMatch::Table => {
                !(is_own_key
                    && link_names::names_table(&plan.name, self.import.sheet_or_file_name()))
            }
            NameMatch::Key => !is_own_key,
            // Small numbers are among the keys of almost any table.
            NameMatch::None => {
                let is_distinctive = plan.format.kind.is_text()
                    && candidate.different_values >= MIN_VALUES_TO_LINK_WITHOUT_NAME;
                is_distinctive && key.is_first && !is_own_key && candidate.percent_found == 100
            }
        }
    }

    fn suggest_types(&mut self) {
        for plan in self.plans() {
            let is_text = plan.format.kind == FieldType::Text && plan.doubtful_date.is_none();
            if is_text && self.has_undecided_type(&plan) {
                self.options_mut(&plan).kind = self.likely_type(&plan);
            }
        }
    }

    fn likely_type(&self, plan: &ColumnPlan) -> Option<FieldType> {
        let tally = self.preview.survey.tallies().get(plan.column)?;
        let profile = self.profile(plan)?;
        let cells = tally.count(|class| class.null_word.is_none());
        let are_nearly_all = |count: u64| count > 0 && count * 100 >= cells * PERCENT_TO_FIT;
        // Without a scheme, `report.pdf` would pass for an address.
        let is_plainly_web = |(value, _): (&str, u64)| {
            ["http://", "https://", "www."].iter().any(|start| value.starts_with(start))
        };
        let has_web_addresses =
            profile.values(&[]).any(is_plainly_web) || profile.values(&[]).next().is_none();
        if are_nearly_all(tally.count(|class| class.is_email)) {
            Some(FieldType::Email)
        } else if are_nearly_all(tally.count(|class| class.is_url)) && has_web_addresses {
            Some(FieldType::Url)
        } else {
            has_few_values(profile, plan).then_some(FieldType::Choice)
        }
    }

    fn profile(&self, plan: &ColumnPlan) -> Option<&Profile> {
        self.preview.survey.profile(plan.column)
    }
}

fn has_few_values(profile: &Profile, plan: &ColumnPlan) -> bool {
    let values = profile.values(plan.blanks());
    let different = values.clone().count();
    let cells: u64 = values.clone().map(|(_, count)| count).sum();
    let is_label =
        |value: &str| value.chars().count() <= MAX_CHOICE_CHARACTERS && !value.contains('\n');
    let wordy = values.clone().filter(|(value, _)| value.starts_with(char::is_alphabetic)).count();
    profile.is_complete()
        && (2..=MAX_CHOICES).contains(&different)
        && cells >= MIN_CELLS_FOR_CHOICES.max(different as u64 * MIN_CELLS_PER_CHOICE)
        && values.clone().all(|(value, _)| is_label(value))
        // Otherwise they are postcodes, times, or numbers with a few misfits.
        && wordy * 2 > different
}
