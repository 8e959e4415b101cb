//! For terminals without the glyphs: swaps them in the finished picture, so that no pane has to care.

use ratatui::buffer::Buffer;

#[rustfmt::skip]
const STAND_INS: &[(&str, char)] = &[
    ("─━−", '-'), ("│┃▌", '|'), ("╭╮╰╯┌┐└┘", '+'), ("▶→▷", '>'), ("←", '<'), ("↑", '^'), ("↓", 'v'),
    ("●◆", '@'), ("·▁", '.'), ("▂▃", ':'), ("▄▅▆", '='), ("▇█", '#'), ("…", '~'), ("×✗", 'x'), ("⏎␊", '$'), ("\u{fffd}␡", '?'),
];

pub fn simplify(buffer: &mut Buffer) {
    for cell in buffer
        .content
        .iter_mut()
        .filter(|cell| !cell.symbol().is_ascii())
    {
        let is_control_picture = cell
            .symbol()
            .starts_with(|first| ('\u{2400}'..'\u{2420}').contains(&first));
        let stand_in = STAND_INS
            .iter()
            .find(|(glyphs, _)| glyphs.contains(cell.symbol()))
            .map(|entry| entry.1);
        if let Some(character) = stand_in.or(is_control_picture.then_some('?')) {
            cell.set_char(character);
        }
    }
}
