//! Enough of a text to find its lines again after an edit, when the text itself is gone.

use std::sync::Arc;

use flate2::Crc;

use crate::model::Listing;
use crate::source::{Line, LineMap};

/// A short hash of each line. Blanks, comments and capitals make no difference to it.
#[derive(Clone, Debug, PartialEq)]
pub struct Outline(Arc<[u16]>);

/// From the lines of an old text to those of a listing.
pub struct LineFinder<'a> {
    listing: &'a Listing,
    lines: LineMap,
    /// The lines that only the old text has in their place, and those that only the new one has.
    removed: Vec<Line>,
    added: Vec<Line>,
    /// From the first of those to the second: what has been moved.
    moves: LineMap,
}

impl Outline {
    /// `comment` is what starts one in the listing's language.
    pub fn of(listing: &Listing, comment: Option<&str>) -> Self {
        let source = &listing.source;
        let hashes = source.lines().map(|line| hash(source.line(line), comment));
        Self(hashes.collect())
    }

    /// Four hex digits a line.
    pub fn to_hex(&self) -> String {
        let bytes = self.0.iter().flat_map(|hash| hash.to_be_bytes());
        hex::encode(Vec::from_iter(bytes))
    }

    /// Reads what [`Outline::to_hex`] wrote.
    pub fn from_hex(digits: &str) -> Option<Self> {
        let bytes = hex::decode(digits).ok()?;
        let (pairs, []) = bytes.as_chunks() else {
            return None;
        };
        let hashes = pairs.iter().copied().map(u16::from_be_bytes);
        Some(Self(hashes.collect()))
    }

    fn lines(&self) -> impl Iterator<Item = Line> + use<> {
        (0..self.0.len()).map(Line::from_index)
    }

    fn hashes_of(&self, lines: &[Line]) -> Vec<u16> {
        lines.iter().map(|line| self.0[line.index()]).collect()
    }
}

fn hash(line: &str, comment: Option<&str>) -> u16 {
    let before_comment = comment.and_then(|start| line.split_once(start));
    let code = before_comment.map_or(line, |(code, _)| code);
    let mut crc = Crc::new();
    for word in code.split_whitespace() {
        crc.update(word.to_lowercase().as_bytes());
    }
    crc.sum() as u16
}

impl<'a> LineFinder<'a> {
    /// `new` is the listing's own outline.
    pub fn new(old: &Outline, new: &Outline, listing: &'a Listing) -> Self {
        let lines = LineMap::between(&old.0, &new.0);
        let mut is_kept = vec![false; new.0.len()];
        let mut removed = Vec::new();
        for line in old.lines() {
            match lines.kept(line) {
                Some(kept) => is_kept[kept.index()] = true,
                None => removed.push(line),
            }
        }
        let added: Vec<Line> = new.lines().filter(|line| !is_kept[line.index()]).collect();
        Self {
            listing,
            lines,
            moves: LineMap::between(&old.hashes_of(&removed), &new.hashes_of(&added)),
            removed,
            added,
        }
    }

    /// Where a line is that had an instruction with this mnemonic, unless it was deleted.
    pub fn find(&self, line: Line, mnemonic: &str) -> Option<Line> {
        if let Some(kept) = self.lines.kept(line) {
            return Some(kept);
        }
        let in_its_place = self.lines.rewritten(line);
        let has_mnemonic = |line: &Line| self.has_mnemonic(*line, mnemonic);
        in_its_place
            .filter(has_mnemonic)
            .or_else(|| self.moved(line))
            .or_else(|| self.likeliest_replacement(line, mnemonic))
            .or(in_its_place)
    }

    fn moved(&self, line: Line) -> Option<Line> {
        let index = self.removed.binary_search(&line).ok()?;
        let moved = self.moves.kept(Line::from_index(index))?;
        Some(self.added[moved.index()])
    }

    /// Of the lines that stand where its stretch stood, the nearest with its mnemonic, or the only code.
    fn likeliest_replacement(&self, line: Line, mnemonic: &str) -> Option<Line> {
        let mut code: Vec<Line> = self.lines.replacements(line).collect();
        code.retain(|&line| self.listing.instructions_on(line).len() > 0);
        if let [only] = code[..]
            && self.lines.was_replaced_alone(line)
        {
            return Some(only);
        }
        let nearest = self.lines.nearest(line).index();
        code.retain(|&line| self.has_mnemonic(line, mnemonic));
        code.into_iter()
            .min_by_key(|line| line.index().abs_diff(nearest))
    }

    fn has_mnemonic(&self, line: Line, mnemonic: &str) -> bool {
        let mut instructions = self.listing.instructions_on(line);
        instructions.any(|id| self.listing.site(id).mnemonic() == mnemonic)
    }
}
