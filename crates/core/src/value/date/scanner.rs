//! A scanner that consumes numbers, punctuation and words from the start of a text.

use std::ops::RangeInclusive;
use std::str::FromStr;

/// The methods in this file consume nothing when they fail. The methods in the other files may
/// consume part of the text before they fail, so callers wrap them in [`attempt`](Self::attempt)
/// when they need to backtrack.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    /// The text that has not been consumed yet.
    pub(super) rest: &'a str,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { rest: text }
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    /// Runs `read`, and consumes nothing if that fails.
    pub(super) fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        let found = read(&mut ahead)?;
        *self = ahead;
        Some(found)
    }

    /// Consumes and parses the next run of digits, if its length is within `lengths`.
    pub(super) fn number<T: FromStr>(&mut self, lengths: RangeInclusive<usize>) -> Option<T> {
        let length = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        if !lengths.contains(&length) {
            return None;
        }
        self.take(length).parse().ok()
    }

    /// Consumes the next run of letters, which may be empty.
    pub(super) fn letters(&mut self) -> &'a str {
        let length = self.rest.find(|c: char| !c.is_alphabetic()).unwrap_or(self.rest.len());
        self.take(length)
    }

    /// Consumes the next character, if it is one of `characters`.
    pub(super) fn one_of(&mut self, characters: &str) -> Option<char> {
        let next = self.rest.chars().next()?;
        if !characters.chars().any(|character| character == next) {
            return None;
        }
        self.take(next.len_utf8());
        Some(next)
    }

    /// Consumes characters as long as they are in `characters`.
    pub(super) fn skip(&mut self, characters: &str) {
        while self.one_of(characters).is_some() {}
    }

    /// Consumes `word` if it comes next, ignoring ASCII case. Returns whether it did.
    pub(super) fn word(&mut self, word: &str) -> bool {
        match self.rest.split_at_checked(word.len()) {
            Some((start, rest)) if start.eq_ignore_ascii_case(word) => {
                self.rest = rest;
                true
            }
            _ => false,
        }
    }

    /// Consumes the first of `words` that matches. Returns whether any matched.
    pub(super) fn any_word(&mut self, words: &[&str]) -> bool {
        words.iter().any(|word| self.word(word))
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest;
        taken
    }
}
