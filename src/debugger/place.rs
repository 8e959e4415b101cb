//! From a place as the user names it to the instructions that it means.

use anyhow::{Result, anyhow, bail};

use crate::model::{Listing, Symbol};
use crate::source::words::{clip, did_you_mean};

/// Never empty.
pub fn resolve(listing: &Listing, place: &str) -> Result<Vec<usize>> {
    // A label may be a number, and then `:10` is the label and `10` the line.
    if let Ok(line) = place.parse() {
        return on_line(listing, line).or_else(|error| named(listing, place).map_err(|_| error));
    }
    match place.rsplit_once(':') {
        Some((file, line))
            if listing.source.name.ends_with(file)
                && file.contains('.')
                && let Ok(line) = line.parse() =>
        {
            on_line(listing, line)
        }
        _ => named(listing, place),
    }
}

/// A line with no code means the next one that has some.
fn on_line(listing: &Listing, line: usize) -> Result<Vec<usize>> {
    let Some(line) = listing
        .code_line_from(crate::source::Line::new(line))
        .filter(|_| line > 0)
    else {
        bail!("there is no instruction on or after line {line}")
    };
    let address = |instruction: usize| {
        listing
            .site(crate::model::InstructionId::new(instruction))
            .address
    };
    let first = listing
        .instructions_on(line)
        .iter()
        .map(|id| id.index())
        .map(address)
        .next();
    Ok(listing
        .instructions_on(line)
        .iter()
        .map(|id| id.index())
        .filter(|&instruction| Some(address(instruction)) == first)
        .collect())
}

fn named(listing: &Listing, place: &str) -> Result<Vec<usize>> {
    let bare = place.trim_end_matches(':').trim_end_matches("()");
    let (method, name) = bare.split_once(':').unwrap_or(("", bare));
    let matching = |is_same: fn(&str, &str) -> bool| -> Vec<usize> {
        let is_inside = |symbol: &Symbol| {
            method.is_empty()
                || symbol
                    .method
                    .as_ref()
                    .is_some_and(|own| is_same(own, method))
        };
        let found = listing
            .symbols
            .iter()
            .filter(|symbol| is_same(&symbol.name, name) && is_inside(symbol));
        found.map(|symbol| symbol.instruction.index()).collect()
    };
    let found = [matching(|a, b| a == b), matching(str::eq_ignore_ascii_case)]
        .into_iter()
        .find(|found| !found.is_empty());
    found.ok_or_else(|| {
        let hint = did_you_mean(bare, names(listing).iter().map(String::as_str));
        anyhow!(
            "no label or method is called `{}`: {}",
            clip(bare),
            hint.as_deref().unwrap_or("a line's number works too")
        )
    })
}

/// Every way to name a method or a label.
pub fn names(listing: &Listing) -> Vec<String> {
    let qualified = |symbol: &Symbol| Some(format!("{}:{}", symbol.method.as_ref()?, symbol.name));
    listing
        .symbols
        .iter()
        .flat_map(|symbol| std::iter::once(symbol.name.clone()).chain(qualified(symbol)))
        .collect()
}
