//! Where to put a machine's states: where its author did, or in columns by distance from the start.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::Graph;

pub(crate) type Point = (f64, f64);

/// The width of one character of a label, and the height of one line, in points.
pub(crate) const CHAR_WIDTH: f64 = 8.0;
pub(crate) const LINE_HEIGHT: f64 = 15.0;

impl Graph<'_> {
    /// Half the width of each state.
    pub(crate) fn radius(&self, state: usize) -> f64 {
        (self.states[state].name.width().min(16) as f64 * CHAR_WIDTH / 2.0 + 9.0).max(20.0)
    }

    pub(crate) fn places(&self) -> Vec<Point> {
        let longest_label = self
            .arrows
            .iter()
            .flat_map(|arrow| &arrow.lines)
            .map(|line| line.width().min(30))
            .max()
            .unwrap_or(0);
        let widest = (0..self.states.len()).map(|state| self.radius(state)).fold(0.0, f64::max);
        let gap = 2.0 * widest + 64.0 + longest_label as f64 * CHAR_WIDTH;
        self.drawn_places(gap - 20.0).unwrap_or_else(|| self.in_columns(gap, widest))
    }

    /// The author's own places, scaled so that neighbours are about `gap` apart.
    fn drawn_places(&self, gap: f64) -> Option<Vec<Point>> {
        let places: Vec<Point> = self
            .states
            .iter()
            .map(|state| state.position)
            .collect::<Option<_>>()
            .filter(|places: &Vec<_>| places.len() <= 500)?;
        let nearest = |(index, a): (usize, &Point)| {
            places
                .iter()
                .enumerate()
                .filter(|(other, _)| *other != index)
                .map(|(_, b)| (a.0 - b.0).hypot(a.1 - b.1))
                .fold(f64::MAX, f64::min)
        };
        let distances = places.iter().enumerate().map(nearest).sorted_by(f64::total_cmp).collect_vec();
        let (least, typical) = (*distances.first()?, distances[distances.len() / 2]);
        let scale = (gap / typical).max(gap / 2.0 / least);
        (least > typical / 8.0 && distances[distances.len() - 1] < 50.0 * typical).then(|| {
            places.iter().map(|(x, y)| ((x - places[0].0) * scale, (y - places[0].1) * scale)).collect()
        })
    }

    /// Moves one state after another around a ring for as long as that shortens the arrows. The first one stays.
    fn untangled(&self, mut ring: Vec<usize>) -> Vec<usize> {
        let count = ring.len();
        let length = |ring: &Vec<usize>| {
            let mut places = vec![0usize; count];
            ring.iter().enumerate().for_each(|(place, &state)| places[state] = place);
            let spans = self.arrows.iter().map(|arrow| places[arrow.from].abs_diff(places[arrow.to]));
            spans.map(|span| span.min(count - span).min(4)).sum::<usize>()
        };
        loop {
            let moved = (1..count).cartesian_product(1..count).map(|(from, to)| {
                let mut moved = ring.clone();
                let state = moved.remove(from);
                moved.insert(to, state);
                moved
            });
            match moved.min_by_key(length) {
                Some(better) if length(&better) < length(&ring) => ring = better,
                _ => return ring,
            }
        }
    }

    fn in_columns(&self, gap: f64, widest: f64) -> Vec<Point> {
        let mut successors = vec![Vec::new(); self.states.len()];
        self.arrows.iter().for_each(|arrow| successors[arrow.from].push(arrow.to));
        let mut is_placed = vec![false; self.states.len()];
        let mut columns: Vec<Vec<usize>> = Vec::new();
        let mut roots = self.starts.iter().map(|start| start.index()).chain(0..self.states.len());
        while let Some(root) = roots.find(|&state| !is_placed[state]) {
            let mut column = vec![root];
            is_placed[root] = true;
            while !column.is_empty() {
                let next = column
                    .iter()
                    .flat_map(|&state| &successors[state])
                    .copied()
                    .filter(|&state| !std::mem::replace(&mut is_placed[state], true))
                    .collect();
                columns.push(std::mem::replace(&mut column, next));
            }
        }
        let most_lines = self.arrows.iter().map(|arrow| arrow.lines.len().min(8)).max().unwrap_or(1);
        let row_gap = 2.0 * widest.min(30.0) + 70.0 + most_lines as f64 * LINE_HEIGHT;
        let mut places = vec![(0.0, 0.0); self.states.len()];
        // A long chain with moves that skip along it reads best as a ring, where every arrow is a clear chord.
        let is_chain = columns.len() > 5 && 2 * columns.len() > self.states.len() && self.states.len() <= 24;
        let ring = if is_chain { self.untangled(columns.concat()) } else { Vec::new() };
        for (place, &state) in ring.iter().enumerate() {
            let (angle, radius) = (
                std::f64::consts::TAU * place as f64 / ring.len() as f64,
                gap / 2.0 / (std::f64::consts::PI / ring.len() as f64).sin(),
            );
            places[state] = (-1.25 * radius * angle.cos(), -0.85 * radius * angle.sin());
        }
        for (index, column) in columns.iter().enumerate().filter(|_| !is_chain) {
            for (row, &state) in column.iter().enumerate() {
                places[state] =
                    (index as f64 * gap, (row as f64 - (column.len() - 1) as f64 / 2.0) * row_gap);
            }
        }
        places
    }
}
