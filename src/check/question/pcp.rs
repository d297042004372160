//! Post's correspondence problem: a sequence of tiles whose tops spell what their bottoms do.

use itertools::Itertools;

use super::sheet::{Flaw, Sheet};
use crate::exercise::question::Pcp;
use crate::formats::pattern::pattern;
use crate::model::alphabet::Word;

impl Pcp {
    pub(super) fn check(&self, sheet: &mut Sheet) -> Result<(), Flaw> {
        sheet.skip_titles(|_| false);
        if let [first, second, ..] = sheet.lines[..]
            && pattern!(r"^[0-9]{1,2}[a-z]?[).:]?$").is_match(first)
            && second.contains([',', ' '])
        {
            sheet.reader.skip(sheet.folded.span(first), sheet.lines.remove(0));
        }
        let label = pattern!(r"^(?:[^:=]*\p{L}[^:=]*[:=]|[0-9]+:|[0-9]+[a-z]?[.)]\s|\(?[a-z]\)\s)");
        let lists =
            sheet.lines.iter().map(|line| label.find(line).map_or(*line, |label| &line[label.end()..]));
        let pieces = lists
            .flat_map(|line| pattern!(r"[^\s,;(){}\[\]=>→-]+").find_iter(line))
            .map(|found| found.as_str())
            .filter(|piece| !piece.to_lowercase().starts_with("tile"))
            .collect_vec();
        // With at most nine tiles, `213` can only be three of them.
        let is_run = |piece: &str| self.tiles.len() <= 9 && piece.bytes().all(|byte| byte.is_ascii_digit());
        let pieces = pieces
            .into_iter()
            .flat_map(|piece| {
                if is_run(piece) { (0..piece.len()).map(|at| &piece[at..=at]).collect() } else { vec![piece] }
            })
            .collect_vec();
        let Some(&last) = pieces.last() else {
            return sheet.unreadable(sheet.lines[0], "a match has at least one tile");
        };
        let mut tiles = Vec::new();
        for &piece in &pieces {
            match piece.parse::<usize>().ok().and_then(|number| self.tiles.get(number.checked_sub(1)?)) {
                Some(tile) => tiles.push(tile),
                None => {
                    return sheet
                        .unreadable(piece, format!("the tiles have the numbers 1 to {}", self.tiles.len()));
                }
            }
        }
        let mut rows = [Word::new(), Word::new()];
        let spelled = |[top, bottom]: &[Word; 2]| {
            format!(
                "the tops spell {} and the bottoms spell {}",
                sheet.reader.alphabet.show(top),
                sheet.reader.alphabet.show(bottom)
            )
        };
        for (index, (tile, piece)) in tiles.into_iter().zip(pieces).enumerate() {
            let agreed = rows[0].len().min(rows[1].len());
            rows.iter_mut().zip(tile).for_each(|(row, part)| row.extend(part));
            if rows[0][agreed..].iter().zip(&rows[1][agreed..]).any(|(top, bottom)| top != bottom) {
                return sheet
                    .wrong(piece, format!("after step {}, tile {piece}, {}", index + 1, spelled(&rows)));
            }
        }
        if rows[0] == rows[1] { Ok(()) } else { sheet.wrong(last, format!("at the end {}", spelled(&rows))) }
    }
}
