//! The supported encodings: the web's standard encodings and the DOS code pages.

use encoding_rs::Encoding;
use oem_cp::code_table as dos;

use crate::error::ImportError;

/// A supported encoding.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::import) enum Charset {
    /// An encoding that browsers know, such as UTF-8, Windows-1252 or Shift JIS.
    Web(&'static Encoding),
    /// A DOS code page. `upper_half` maps the bytes 128 to 255 to characters.
    Dos { name: &'static str, upper_half: &'static [char; 128] },
}

const DOS_CODE_PAGES: [Charset; 11] = [
    Charset::Dos { name: "cp437", upper_half: &dos::DECODING_TABLE_CP437 },
    Charset::Dos { name: "cp737", upper_half: &dos::DECODING_TABLE_CP737 },
    Charset::Dos { name: "cp775", upper_half: &dos::DECODING_TABLE_CP775 },
    Charset::DOS_WESTERN,
    Charset::Dos { name: "cp852", upper_half: &dos::DECODING_TABLE_CP852 },
    Charset::Dos { name: "cp855", upper_half: &dos::DECODING_TABLE_CP855 },
    Charset::Dos { name: "cp858", upper_half: &dos::DECODING_TABLE_CP858 },
    Charset::Dos { name: "cp860", upper_half: &dos::DECODING_TABLE_CP860 },
    Charset::Dos { name: "cp862", upper_half: &dos::DECODING_TABLE_CP862 },
    Charset::Dos { name: "cp863", upper_half: &dos::DECODING_TABLE_CP863 },
    Charset::Dos { name: "cp865", upper_half: &dos::DECODING_TABLE_CP865 },
];

/// Maps the names that Python or Windows use for encodings to their web labels.
const ALIASES: [(&str, &str); 8] = [
    ("macroman", "macintosh"),
    ("maccyrillic", "x-mac-cyrillic"),
    ("latin1", "windows-1252"),
    ("utf8sig", "utf-8"),
    ("cp932", "shift_jis"),
    ("cp936", "gbk"),
    ("cp949", "euc-kr"),
    ("cp950", "big5"),
];

impl Charset {
    pub(in crate::import) const UTF_8: Self = Self::Web(encoding_rs::UTF_8);
    pub(super) const DOS_WESTERN: Self =
        Self::Dos { name: "cp850", upper_half: &dos::DECODING_TABLE_CP850 };

    /// Finds the encoding with a label such as `utf-8`, `windows-1252`, `cp850` or `IBM437`.
    pub(in crate::import) fn named(label: &str) -> Result<Self, ImportError> {
        let bare_label = label.to_ascii_lowercase().replace(['-', '_', ' '], "");
        if let Some(code_page) = Self::dos_code_page(&bare_label) {
            return Ok(code_page);
        }

        let web_label = match ALIASES.iter().find(|(alias, _)| *alias == bare_label) {
            Some((_, web_label)) => web_label,
            None => label,
        };
        match Encoding::for_label_no_replacement(web_label.as_bytes()) {
            Some(encoding) => Ok(Self::Web(encoding)),
            None => Err(ImportError::UnknownEncoding(label.to_owned())),
        }
    }

    /// Finds a code page by a label in lower case and without punctuation: `850`, `cp850`,
    /// `ibm850`.
    fn dos_code_page(bare_label: &str) -> Option<Self> {
        let prefixes = ["cp", "ibm", "dos", "oem"];
        let without_prefix = prefixes.iter().find_map(|prefix| bare_label.strip_prefix(prefix));
        let name = format!("cp{}", without_prefix.unwrap_or(bare_label));
        DOS_CODE_PAGES.into_iter().find(|code_page| code_page.name() == name)
    }

    pub(in crate::import) fn name(self) -> &'static str {
        match self {
            Self::Web(encoding) => encoding.name(),
            Self::Dos { name, .. } => name,
        }
    }

    /// Decodes all of `bytes` in one call. Bytes that cannot be decoded are replaced, which is good
    /// enough for judging a sample.
    pub(in crate::import) fn decode(self, bytes: &[u8]) -> String {
        match self {
            Self::Web(encoding) => {
                let (text, _had_errors) = encoding.decode_with_bom_removal(bytes);
                text.into_owned()
            }
            Self::Dos { upper_half, .. } => oem_cp::decode_string_complete_table(bytes, upper_half),
        }
    }
}
