//! A step as a figure for a slide, or a run as a page that a student steps through.
//!
//! A [`Figure`] is drawn by the screen's own panes, and this room only writes it down. A page is
//! made here from the session, and lays itself out in the browser.

mod figure;
mod markup;
mod page;
mod steps;

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

pub use self::figure::{Figure, FigureSize, Glyph, Look, Rgb};
pub use self::page::Scheme;
pub use self::steps::Steps;
use crate::commands::{Debugger, Exported};
use crate::files::{self, Replace};
use crate::timeline::Host;

/// What is to be written, and where.
pub struct ExportJob {
    path: PathBuf,
    format: Format,
    /// For a figure: the name of the one pane to show.
    pane: Option<String>,
    /// For a page. Without any, it has the usual number.
    steps: Option<Steps>,
    /// For a page. Without one, it follows the reader's setting.
    pub scheme: Option<Scheme>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Svg,
    Text,
    Html,
}

/// Draws the present step. Only the screen's room knows how.
pub trait DrawFigure {
    /// The pane with this name, or else the whole screen.
    fn draw(
        &self,
        debugger: &mut Debugger,
        pane: Option<&str>,
        host: &mut dyn Host,
    ) -> Result<Figure>;
}

impl ExportJob {
    /// The file's extension tells what to make.
    pub fn new(path: &Path, pane: Option<String>, steps: Option<Steps>) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let format = match extension.to_str() {
            Some("svg") => Format::Svg,
            Some("txt") => Format::Text,
            Some("html" | "htm") => Format::Html,
            _ => bail!(
                "can't tell what to make of `{}`: end its name in .svg or .txt for a figure, or in .html for a page",
                path.display()
            ),
        };
        let is_page = format == Format::Html;
        ensure!(
            !is_page || pane.is_none(),
            "a page has every pane: one pane alone can go into an .svg or a .txt"
        );
        ensure!(
            is_page || steps.is_none(),
            "a figure shows one step: a range of steps can go into an .html"
        );
        Ok(Self {
            path: path.into(),
            format,
            pane,
            steps,
            scheme: None,
        })
    }

    /// Whether it is for a page, rather than a figure.
    pub fn is_for_a_page(&self) -> bool {
        self.format == Format::Html
    }

    /// Writes the file. The debugger stays at its step.
    pub fn carry_out(
        &self,
        debugger: &mut Debugger,
        style: &dyn DrawFigure,
        replace: Replace,
        host: &mut dyn Host,
    ) -> Result<Exported> {
        let pane = self.pane.as_deref();
        let mut coverage = None;
        let text = match self.format {
            Format::Svg => style.draw(debugger, pane, host)?.to_svg(),
            Format::Text => style.draw(debugger, pane, host)?.to_text(),
            Format::Html => {
                let page = page::of(debugger.session(), self.steps, self.scheme, host)?;
                coverage = Some(page.coverage);
                page.html
            }
        };
        files::write(&self.path, text.as_bytes(), replace)?;
        Ok(Exported {
            path: self.path.display().to_string(),
            bytes: text.len(),
            step: debugger.session().step(),
            coverage,
        })
    }
}

/// Carries out the debugger's command, whose word after the file is a pane or a range of steps.
///
/// Like `save`, it replaces only a file of its own kind.
pub fn carry_out_command(
    path: &str,
    part: Option<&str>,
    debugger: &mut Debugger,
    style: &dyn DrawFigure,
    host: &mut dyn Host,
) -> Result<Exported> {
    let path = files::expand_home(Path::new(path));
    let job = match part {
        Some(range) if !range.starts_with(char::is_alphabetic) => {
            ExportJob::new(&path, None, Some(range.parse()?))?
        }
        _ => ExportJob::new(&path, part.map(String::from), None)?,
    };
    let replace = Replace::Kind {
        name: "a figure or a page that stackstep wrote",
        is_one: is_an_export,
    };
    job.carry_out(debugger, style, replace, host)
}

fn is_an_export(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    // Plain text has no room for a signature, but a pane's border is in one of its first two lines.
    let has_border = |line: &str| line.starts_with("╭─ ") || line.starts_with("── ");
    text.starts_with(figure::SVG_SIGNATURE)
        || text.starts_with(page::SIGNATURE)
        || text.lines().take(2).any(has_border)
}
