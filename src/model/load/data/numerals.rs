//! Numbers as programs and spreadsheets write them.

/// The integer that a number such as `1200.0` or `1.2e3` is exactly. No float comes in between, to round it.
pub fn whole(text: &str) -> Option<i64> {
    if let Ok(integer) = text.parse() {
        return Some(integer);
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (sign, unsigned) = mantissa.split_at(usize::from(mantissa.starts_with(['+', '-'])));
    let (before, after) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [before, after].concat();
    let exponent: i32 = exponent.parse().ok().filter(|_| are_digits(&digits) && !digits.is_empty())?;
    let significant = digits.trim_end_matches('0');
    if significant.is_empty() {
        return Some(0);
    }
    let zeros = i64::from(exponent) + before.len() as i64 - significant.len() as i64;
    format!("{sign}{significant}").parse::<i64>().ok()?.checked_mul(10_i64.checked_pow(zeros.try_into().ok()?)?)
}

fn are_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A number in a cell. It may have a decimal comma, and its digits in groups.
#[derive(Debug, PartialEq)]
pub struct Numeral {
    /// As a program would write it. If it is doubtful, this takes the mark for the decimal one.
    pub plain: String,
    pub decimal_mark: Option<char>,
    pub group_mark: Option<char>,
    /// Whether its one mark may as well set off thousands, as in `1,234`.
    pub is_doubtful: bool,
}

impl Numeral {
    pub fn read(text: &str) -> Option<Numeral> {
        let negated = text.strip_prefix(['-', '−', '–']);
        let unsigned = negated.or(text.strip_prefix('+')).unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
        let last_mark = mantissa.chars().rfind(|mark| matches!(mark, '.' | ','));
        let decimal_mark = last_mark.filter(|&mark| mantissa.matches(mark).count() == 1);
        let (before, after) = decimal_mark.and_then(|mark| mantissa.split_once(mark)).unwrap_or((mantissa, ""));
        let group_mark = before.chars().find(|letter| !letter.is_ascii_digit());
        let may_lead = |group: &str| (1..=3).contains(&group.len()) && !group.starts_with('0');
        if let Some(mark) = group_mark {
            let mut groups = before.split(mark);
            let is_mark = mark.is_whitespace() || matches!(mark, '.' | ',' | '\'' | '’');
            (is_mark && groups.next().is_some_and(may_lead) && groups.all(|group| group.len() == 3)).then_some(())?;
        }
        let is_doubtful = group_mark.is_none() && exponent.is_empty() && may_lead(before) && after.len() == 3;
        let before = before.replace(|letter| Some(letter) == group_mark, "");
        let (sign, point) = (negated.map_or("", |_| "-"), decimal_mark.map_or("", |_| "."));
        let plain = [sign, &before, point, after, exponent].concat();
        let is_sound = are_digits(&before) && are_digits(after) && plain.parse::<f64>().is_ok();
        is_sound.then_some(Numeral { plain, decimal_mark, group_mark, is_doubtful })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_exact_integers_are_whole() {
        for (text, value) in [
            ("1200.0", Some(1200)),
            ("-1.2E+3", Some(-1200)),
            ("12000e-1", Some(1200)),
            ("-0.0", Some(0)),
            ("9007199254740993.0", Some(9_007_199_254_740_993)),
            ("1200.0000000000000001", None),
            ("1e19", None),
            ("1e-1", None),
            (".", None),
            ("1.-0", None),
            ("e3", None),
        ] {
            assert_eq!(whole(text), value, "{text}");
        }
    }

    #[test]
    fn marks_are_told_apart() {
        let read = |text| Numeral::read(text).map(|numeral| (numeral.plain, numeral.is_doubtful));
        for (text, plain) in [
            ("7,25", "7.25"),
            ("−1.234,5", "-1234.5"),
            ("+1,234,567", "1234567"),
            ("1\u{a0}234,567", "1234.567"),
            ("1'234", "1234"),
            ("0,125", "0.125"),
            ("1234.567", "1234.567"),
            ("1,5E-03", "1.5E-03"),
        ] {
            assert_eq!(read(text), Some((plain.to_owned(), false)), "{text}");
        }
        assert_eq!(read("1,234"), Some(("1.234".to_owned(), true)));
        for text in ["", "-", "1.2.2024", "12,34,567", "1 2", "5%", "inf", "NaN", "1e", "--1", "1,234.5,6", "1x234"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
