//! Parses the code of an Excel number format, such as `#,##0.00`, `[h]:mm` or
//! `[<=9999999]###-####;(###) ###-####`.

use std::str::Chars;

/// The symbol that stands for `[h]`, `[mm]` and the other codes for elapsed time.
pub(super) const ELAPSED_TIME: char = '[';

/// One of the parts between a code's semicolons.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Section {
    /// The number in a condition such as `[<=9999999]`. Infinite if there is no such condition.
    pub(super) upper_limit: f64,
    pub(super) pieces: Vec<Piece>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Piece {
    /// A letter or sign that may have a meaning, in lower case. `0` and `#` stand for digits.
    Symbol(char),
    /// A character that is quoted or escaped, and so is shown as it is.
    Literal(char),
}

/// Splits a code into its sections, of which there is at least one.
pub(super) fn parse_sections(code: &str) -> Vec<Section> {
    // `General` means any number, like `#`. Replace it, so that its letters do not become symbols.
    let code = code.replace("General", "#").replace("GENERAL", "#").replace("general", "#");

    let mut sections = Vec::new();
    let mut section = Section::empty();
    let mut characters = code.chars();
    while let Some(character) = characters.next() {
        match character {
            ';' => {
                sections.push(section);
                section = Section::empty();
            }
            '"' => {
                let quoted = read_up_to('"', &mut characters);
                section.pieces.extend(quoted.chars().map(Piece::Literal));
            }
            '\\' => {
                if let Some(escaped) = characters.next() {
                    section.pieces.push(Piece::Literal(escaped));
                }
            }
            '_' | '*' => {
                // The next character only pads the cell.
                characters.next();
            }
            '[' => section.add_bracketed(&read_up_to(']', &mut characters).to_lowercase()),
            _ => section.pieces.push(Piece::Symbol(character.to_ascii_lowercase())),
        }
    }
    sections.push(section);
    sections
}

/// Returns the characters before `end`, and consumes `end` too.
fn read_up_to(end: char, characters: &mut Chars) -> String {
    characters.take_while(|&character| character != end).collect()
}

impl Section {
    fn empty() -> Self {
        Self { upper_limit: f64::INFINITY, pieces: Vec::new() }
    }

    /// Handles the text between square brackets. Colours and locales there are ignored.
    fn add_bracketed(&mut self, text: &str) {
        if let Some(limit) = text.strip_prefix("<=")
            && let Ok(limit) = limit.parse()
        {
            self.upper_limit = limit;
        }
        if !text.is_empty() && text.chars().all(|letter| "hms".contains(letter)) {
            self.pieces.push(Piece::Symbol(ELAPSED_TIME));
        }
    }

    /// The section without its literals.
    pub(super) fn symbols(&self) -> String {
        let mut symbols = String::new();
        for piece in &self.pieces {
            if let Piece::Symbol(symbol) = piece {
                symbols.push(*symbol);
            }
        }
        symbols
    }

    /// Whether there is a dash between optional digits, as in `###-####`.
    pub(super) fn has_dash_between_digits(&self) -> bool {
        self.pieces.windows(3).any(|pieces| {
            matches!(
                pieces,
                [Piece::Symbol('#'), Piece::Symbol('-') | Piece::Literal('-'), Piece::Symbol('#')]
            )
        })
    }

    /// Writes `digits` into the section's placeholders. For example, `00000-0000` turns `12345678`
    /// into `01234-5678`. Returns `None` if the section has no placeholder.
    pub(super) fn fill_with_digits(&self, digits: &str) -> Option<String> {
        let first_placeholder =
            self.pieces.iter().position(|piece| matches!(piece, Piece::Symbol('0' | '#')))?;

        // The placeholders are filled from the right.
        let mut digits_from_right = digits.chars().rev();
        let mut reversed_text = Vec::new();
        for (index, piece) in self.pieces.iter().enumerate().rev() {
            match *piece {
                Piece::Symbol('0') => reversed_text.push(digits_from_right.next().unwrap_or('0')),
                Piece::Symbol('#') => {
                    if let Some(digit) = digits_from_right.next() {
                        reversed_text.push(digit);
                    }
                }
                Piece::Symbol(character) | Piece::Literal(character) => {
                    reversed_text.push(character);
                }
            }
            // The first placeholder takes all digits that are left.
            if index == first_placeholder {
                reversed_text.extend(&mut digits_from_right);
            }
        }
        Some(reversed_text.into_iter().rev().collect())
    }
}
