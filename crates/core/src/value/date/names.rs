//! The names of months and weekdays, in lower case and without accents.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::text::fold;

/// For each month, its names in many languages.
const MONTHS: [&str; 12] = [
    "january januar janner janvier enero gennaio janeiro januari stycznia styczen января январь ocak",
    "february februar fevrier febrero febbraio fevereiro februari lutego luty февраля февраль subat",
    "march marz mrz mars marzo marco maart mrt marts marca marzec марта mart",
    "april avril abril aprile kwietnia kwiecien апреля апрель nisan",
    "may mai mayo maggio maio mei maj maja мая май mayıs",
    "june juni juin junio giugno junho czerwca czerwiec июня июнь haziran",
    "july juli juillet julio luglio julho lipca lipiec июля июль temmuz",
    "august aout agosto augustus augusti sierpnia sierpien августа agustos",
    "september septembre septiembre settembre setembro wrzesnia wrzesien сентября сентябрь eylul",
    "october oktober octobre octubre ottobre outubro pazdziernika октября октябрь ekim",
    "november novembre noviembre novembro listopada ноября ноябрь kasım",
    "december dezember decembre diciembre dicembre dezembro desember grudnia grudzien декабря декабрь aralık",
];

const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday \
    montag dienstag mittwoch donnerstag freitag samstag sonntag \
    lundi mardi mercredi jeudi vendredi samedi dimanche \
    lunes martes miercoles jueves viernes sabado domingo \
    lunedi martedi mercoledi giovedi venerdi sabato domenica \
    maandag dinsdag woensdag donderdag vrijdag zaterdag zondag";

/// A name may be shortened to this many letters.
const MIN_MONTH_LETTERS: usize = 3;

/// Maps each month name and each of its prefixes to the month's number. A prefix that two months
/// share, such as the French `jui`, maps to `None`.
static MONTHS_BY_PREFIX: LazyLock<HashMap<String, Option<i8>>> = LazyLock::new(|| {
    let mut months = HashMap::new();
    for (month, names) in (1..).zip(MONTHS) {
        for name in fold(names).split(' ') {
            for length in MIN_MONTH_LETTERS..=name.chars().count() {
                let prefix = name.chars().take(length).collect();
                let known = months.entry(prefix).or_insert(Some(month));
                if *known != Some(month) {
                    *known = None;
                }
            }
        }
    }
    months
});

/// The number of the month that `word` names, from 1.
pub(super) fn month(word: &str) -> Option<i8> {
    MONTHS_BY_PREFIX.get(&fold(word)).copied().flatten()
}

/// Whether `word` is the name of a weekday, or at least its first two letters.
pub(super) fn is_weekday(word: &str) -> bool {
    let word = fold(word);
    word.len() >= 2 && WEEKDAYS.split(' ').any(|name| name.starts_with(&*word))
}
