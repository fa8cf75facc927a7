//! Dates, which a workbook stores as numbers and marks only by their format.

/// Whether a number format shows a date or a time. `code` is that of a custom format.
pub(super) fn is_date_format(id: u32, code: Option<&str>) -> bool {
    let Some(code) = code else { return matches!(id, 14..=22 | 27..=36 | 45..=47 | 50..=58) };
    let mut characters = code.chars();
    while let Some(character) = characters.next() {
        match character.to_ascii_lowercase() {
            '"' => drop(characters.find(|&next| next == '"')),
            '[' => drop(characters.find(|&next| next == ']')),
            '\\' | '_' | '*' => drop(characters.next()),
            'y' | 'm' | 'd' | 'h' | 's' => return true,
            _ => {}
        }
    }
    false
}

/// `2024-01-02`, `2024-01-02T03:04:05` or `03:04:05`, for days since 1900 or 1904.
pub(super) fn spelled(serial: f64, counts_from_1904: bool) -> String {
    const DAY: i64 = 86_400;
    let seconds = (serial.clamp(0.0, 3e6) * DAY as f64).round() as i64;
    let (days, second) = (seconds / DAY, seconds % DAY);
    let time = format!("{:02}:{:02}:{:02}", second / 3600, second / 60 % 60, second % 60);
    if days == 0 {
        return time;
    }
    // Counted from 1 March 1600, leap days end their years. Workbooks give 1900 one too.
    let mut day = days + 109_511 + if counts_from_1904 { 1462 } else { i64::from(days < 60) };
    let mut year = 1600;
    for (years, len, most) in
        [(400, 146_097, i64::MAX), (100, 36_524, 3), (4, 1461, 24), (1, 365, 3)]
    {
        let count = (day / len).min(most);
        (year, day) = (year + count * years, day - count * len);
    }
    let month = (5 * day + 2) / 153;
    let date = format!(
        "{}-{:02}-{:02}",
        year + month / 10,
        (month + 2) % 12 + 1,
        day - (153 * month + 2) / 5 + 1
    );
    if second == 0 { date } else { format!("{date}T{time}") }
}

#[test]
fn serial_numbers_are_the_dates_that_spreadsheets_show() {
    let shown = [1.0, 61.0, 36_585.0, 45_293.5, 0.25].map(|serial| spelled(serial, false));
    assert_eq!(
        shown,
        ["1900-01-01", "1900-03-01", "2000-02-29", "2024-01-02T12:00:00", "06:00:00"]
    );
    assert_eq!(spelled(1.0, true), "1904-01-02");
}
