//! Finding where a run ends in a sorted list.

/// Like `partition_point`, but in a time that goes by the answer and not by the whole length.
pub(crate) fn run_length<T>(items: &[T], is_within: impl Fn(&T) -> bool) -> usize {
    let mut end = 1;
    while end < items.len() && is_within(&items[end - 1]) {
        end *= 2;
    }
    end / 2 + items[end / 2..end.min(items.len())].partition_point(is_within)
}
