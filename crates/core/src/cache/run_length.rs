//! Finding where a run ends in a sorted list.

/// How many items at the start of the list satisfy `is_in_run`. No later item may satisfy it.
///
/// Returns the same result as `partition_point`, but uses an exponential search. Its time depends
/// on the length of the run, not of the list.
pub(crate) fn run_length<T>(items: &[T], is_in_run: impl Fn(&T) -> bool) -> usize {
    let mut upper_bound = 1;
    while upper_bound < items.len() && is_in_run(&items[upper_bound - 1]) {
        upper_bound *= 2;
    }
    let lower_bound = upper_bound / 2;
    let undecided = &items[lower_bound..upper_bound.min(items.len())];
    lower_bound + undecided.partition_point(is_in_run)
}
