//! By how much a number in the program may be off, judging by how far off the output is.

use super::Failure;

/// The amounts to try adding to a number.
pub fn corrections(failure: &Failure) -> Vec<i64> {
    let (Some(difference), Some(wanted)) =
        (failure.trial.difference, &failure.case.expected.output)
    else {
        return Vec::new();
    };
    let got = &failure.trial.output;
    let mut amounts = Vec::new();
    if let (Some(&got), Some(&wanted)) = (
        got.get(difference.offset),
        wanted.get(difference.expected_offset),
    ) {
        amounts.push(i64::from(wanted) - i64::from(got));
    }
    if let Some(got) = number_around(got, difference.offset)
        && let Some(wanted) = number_around(wanted, difference.expected_offset)
    {
        amounts.extend(wanted.checked_sub(got));
    }
    amounts
        .iter()
        .flat_map(|amount| [*amount, amount.saturating_neg()])
        .collect()
}

/// The number that should have been printed where another was.
pub fn answer(failure: &Failure) -> Option<i64> {
    let difference = failure.trial.difference?;
    let wanted = failure.case.expected.output.as_ref()?;
    let answer = number_around(wanted, difference.expected_offset)?;
    let got = number_around(&failure.trial.output, difference.offset);
    (got != Some(answer)).then_some(answer)
}

fn number_around(text: &[u8], offset: usize) -> Option<i64> {
    let is_in_number = |byte: &&u8| byte.is_ascii_digit() || **byte == b'-';
    let (before, after) = text.split_at_checked(offset)?;
    let start = offset - before.iter().rev().take_while(is_in_number).count();
    let end = offset + after.iter().take_while(is_in_number).count();
    str::from_utf8(&text[start..end]).ok()?.parse().ok()
}
