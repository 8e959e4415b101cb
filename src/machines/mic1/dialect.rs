//! The two families of tools. They differ in their text, their files and the details of a cycle.

use super::register::Register;

/// Whose Mic-1 a microprogram is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Mic-1 MMV, and Ontko's tools before it.
    Mmv,
    /// `mic1-asm` and `mic1` of the Aarhus ijvm-tools.
    Aarhus,
}

impl Dialect {
    /// The dialect that a source shows signs of, if it does.
    pub fn of_source(text: &str) -> Option<Self> {
        let lines = || text.lines().map(str::trim_start);
        if lines().any(|line| line.starts_with(".label") || line.starts_with(".default")) {
            return Some(Self::Mmv);
        }
        lines().any(looks_like_aarhus).then_some(Self::Aarhus)
    }

    /// What starts a comment.
    pub fn comment(self) -> &'static str {
        match self {
            Self::Mmv => "//",
            Self::Aarhus => "#",
        }
    }

    /// The microinstruction that does nothing.
    pub fn nop(self) -> &'static str {
        match self {
            Self::Mmv => "nop",
            Self::Aarhus => "empty",
        }
    }

    /// Says which programs go with microcode of this dialect.
    pub fn programs(self) -> &'static str {
        match self {
            Self::Mmv => "MMV's dialect, which goes with a .jas or .ijvm program",
            Self::Aarhus => "the Aarhus dialect, which goes with a .j or .bc program",
        }
    }
}

fn looks_like_aarhus(line: &str) -> bool {
    let code = line.split_once("//").map_or(line, |(code, _)| code).trim();
    let target = code.split_once('=').map_or("", |(target, _)| target.trim());
    let sets_in_lower_case = Register::named(target).is_some_and(|own| own.name() != target);
    code.contains([':', '#']) || code.eq_ignore_ascii_case("halt") || sets_in_lower_case
}
