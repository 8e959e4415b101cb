//! For terminals without our glyphs: swaps them in the finished picture, so no pane has to care.

use ratatui::buffer::Buffer;

/// Replaces each of the screen's own glyphs with an ASCII character. A user's text stays.
pub fn replace_glyphs(buffer: &mut Buffer) {
    for cell in &mut buffer.content {
        if let Ok(glyph) = cell.symbol().parse()
            && let Some(character) = stand_in(glyph)
        {
            cell.set_char(character);
        }
    }
}

/// As [`replace_glyphs`], but a user's text loses what isn't ASCII too.
pub fn replace_all(buffer: &mut Buffer) {
    replace_glyphs(buffer);
    for cell in &mut buffer.content {
        if !cell.symbol().is_ascii() {
            cell.set_char('?');
        }
    }
}

fn stand_in(glyph: char) -> Option<char> {
    let character = match glyph {
        '─' | '━' | '−' => '-',
        '│' | '┃' | '▌' | '├' => '|',
        '╭' | '╮' | '╰' | '╯' | '┌' | '┐' | '└' | '┘' => '+',
        '▶' | '→' | '▷' => '>',
        '»' => '}',
        '←' => '<',
        '↑' => '^',
        '↓' => 'v',
        '●' | '◆' => '@',
        '◇' => 'o',
        '·' | '▁' => '.',
        '▂' | '▃' => ':',
        '▄' | '▅' | '▆' => '=',
        '▇' | '█' => '#',
        '…' => '~',
        '×' | '✗' => 'x',
        '⏎' | '␊' => '$',
        // The pictures of control characters, and the mark of a byte that is no character.
        '␀'..='␟' | '␡' | '\u{fffd}' => '?',
        _ => return None,
    };
    Some(character)
}
