//! The encodings that can be read: those of the web, and the code pages of DOS.

use encoding_rs::Encoding;
use oem_cp::code_table as dos;

use crate::error::ImportError;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::import) enum Charset {
    Web(&'static Encoding),
    /// `upper_half` has the characters of the bytes from 128 on.
    Dos {
        name: &'static str,
        upper_half: &'static [char; 128],
    },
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

/// What Python and Windows call some encodings, and their labels on the web.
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

    /// By a label such as `utf-8`, `windows-1252`, `cp850` or `IBM437`.
    pub(in crate::import) fn named(label: &str) -> Result<Self, ImportError> {
        let bare = label.to_ascii_lowercase().replace(['-', '_', ' '], "");
        let number =
            ["cp", "ibm", "dos", "oem"].iter().find_map(|prefix| bare.strip_prefix(prefix));
        let dos_name = format!("cp{}", number.unwrap_or(&bare));
        if let Some(code_page) = DOS_CODE_PAGES.into_iter().find(|page| page.name() == dos_name) {
            return Ok(code_page);
        }
        let alias = ALIASES.iter().find(|(alias, _)| *alias == bare);
        let web_label = alias.map_or(label, |(_, web_label)| web_label);
        let encoding = Encoding::for_label_no_replacement(web_label.as_bytes());
        encoding.map(Self::Web).ok_or_else(|| ImportError::UnknownEncoding(label.to_owned()))
    }

    pub(in crate::import) fn name(self) -> &'static str {
        match self {
            Self::Web(encoding) => encoding.name(),
            Self::Dos { name, .. } => name,
        }
    }

    /// For judging a sample: bytes that cannot be decoded are replaced.
    pub(in crate::import) fn decode(self, bytes: &[u8]) -> String {
        match self {
            Self::Web(encoding) => encoding.decode_with_bom_removal(bytes).0.into_owned(),
            Self::Dos { upper_half, .. } => oem_cp::decode_string_complete_table(bytes, upper_half),
        }
    }
}
