//! State diagrams as SVG. They take their colour from the text around them, and also stand alone.

use maud::{Markup, html};
use unicode_width::UnicodeWidthStr;

use super::printable;
use crate::formats::write::layout::{CHAR_WIDTH, LINE_HEIGHT, Point};
use crate::formats::write::{Arrow, Graph};
use crate::model::limits;

const MOST_LINES: usize = 14;
const STATE_HEIGHT: f64 = 20.0;

fn along(from: Point, direction: Point, distance: f64) -> Point {
    (from.0 + direction.0 * distance, from.1 + direction.1 * distance)
}

fn towards(from: Point, to: Point) -> Point {
    let length = (to.0 - from.0).hypot(to.1 - from.1).max(1e-9);
    ((to.0 - from.0) / length, (to.1 - from.1) / length)
}

fn turned((x, y): Point, angle: f64) -> Point {
    (x * angle.cos() - y * angle.sin(), x * angle.sin() + y * angle.cos())
}

fn on_curve([start, control, end]: [Point; 3], t: f64) -> Point {
    let mix = |a: f64, b: f64, c: f64| (1.0 - t) * (1.0 - t) * a + 2.0 * t * (1.0 - t) * b + t * t * c;
    (mix(start.0, control.0, end.0), mix(start.1, control.1, end.1))
}

fn coordinates((x, y): Point) -> String {
    format!("{x:.1} {y:.1}")
}

fn shortened(text: &str, most: usize) -> String {
    printable(&if text.chars().count() > most {
        text.chars().take(most - 1).chain(['…']).collect()
    } else {
        text.to_owned()
    })
}

/// A centre, and half of a width and a height.
#[derive(Clone, Copy)]
struct Area(Point, Point);

impl Area {
    fn overlap(self, other: Area) -> f64 {
        let across = |a: f64, b: f64, reach_a: f64, reach_b: f64| {
            ((a + reach_a).min(b + reach_b) - (a - reach_a).max(b - reach_b)).max(0.0)
        };
        across(self.0.0, other.0.0, self.1.0, other.1.0) * across(self.0.1, other.0.1, self.1.1, other.1.1)
    }

    /// The area of this size that just touches `point` from the given side.
    fn beside(point: Point, side: Point, half: Point) -> Area {
        Area(along(point, side, 4.0 + half.0 * side.0.abs() + half.1 * side.1.abs()), half)
    }
}

struct Canvas<'a> {
    graph: &'a Graph<'a>,
    places: Vec<Point>,
    /// The states, the labels so far, and dots along the arrows.
    taken: Vec<Area>,
    /// Each arrow's path, and its head's tip and direction.
    strokes: Vec<(String, Point, Point)>,
    labels: Vec<(Area, Vec<String>)>,
}

impl Canvas<'_> {
    fn half(&self, state: usize) -> Point {
        (self.graph.radius(state), self.graph.radius(state).min(STATE_HEIGHT + 4.0))
    }

    fn rim(&self, state: usize, direction: Point) -> Point {
        let half = self.half(state);
        along(self.places[state], direction, 1.0 / (direction.0 / half.0).hypot(direction.1 / half.1))
    }

    fn crowding(&self, area: Area) -> f64 {
        self.taken.iter().map(|&taken| area.overlap(taken)).sum()
    }

    /// The least bend that keeps clear of other states. Arrows both ways always bend, each to its own left.
    fn curve(&mut self, arrow: &Arrow) -> [Point; 3] {
        let (from, to) = (self.places[arrow.from], self.places[arrow.to]);
        let has_return =
            self.graph.arrows.iter().any(|other| (other.from, other.to) == (arrow.to, arrow.from));
        let bent = |bend: f64| {
            let control = along(
                ((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0),
                turned(towards(from, to), -std::f64::consts::FRAC_PI_2),
                bend,
            );
            [self.rim(arrow.from, towards(from, control)), control, self.rim(arrow.to, towards(to, control))]
        };
        let others = || {
            (0..self.places.len())
                .filter(|state| ![arrow.from, arrow.to].contains(state))
                .map(|state| Area(self.places[state], self.half(state)))
        };
        let hits = |curve: &[Point; 3]| {
            (1..32)
                .filter(|&step| {
                    others().any(|state| {
                        state.overlap(Area(on_curve(*curve, f64::from(step) / 32.0), (9.0, 9.0))) > 0.0
                    })
                })
                .count()
        };
        let bends: &[f64] = if has_return {
            &[30.0, 75.0, 130.0, 200.0]
        } else {
            &[0.0, 75.0, -75.0, 130.0, -130.0, 200.0, -200.0]
        };
        let curve = bends.iter().map(|&bend| bent(bend)).min_by_key(hits).unwrap_or([from, from, to]);
        self.taken.extend((1..12).map(|step| Area(on_curve(curve, f64::from(step) / 12.0), (4.0, 4.0))));
        self.strokes.push((
            format!("M{} Q{} {}", coordinates(curve[0]), coordinates(curve[1]), coordinates(curve[2])),
            curve[2],
            towards(curve[1], curve[2]),
        ));
        curve
    }

    /// Puts a label in the least crowded of some places, and says which that was.
    fn label(
        &mut self,
        arrow: &Arrow,
        spots: &[(Point, Point)],
        extra: impl Fn(&Self, usize) -> f64,
    ) -> usize {
        let mut lines: Vec<String> =
            arrow.lines.iter().take(MOST_LINES).map(|line| shortened(line, 40)).collect();
        lines.extend(
            (arrow.lines.len() > MOST_LINES).then(|| format!("and {} more", arrow.lines.len() - MOST_LINES)),
        );
        let half = (
            lines.iter().map(|line| line.width()).max().unwrap_or(0) as f64 * CHAR_WIDTH / 2.0,
            lines.len() as f64 * LINE_HEIGHT / 2.0,
        );
        let cost = |index: &usize| {
            (self.crowding(Area::beside(spots[*index].0, spots[*index].1, half)) + extra(self, *index)) as u64
        };
        let best = (0..spots.len()).min_by_key(cost).unwrap_or(0);
        let area = Area::beside(spots[best].0, spots[best].1, half);
        self.taken.push(area);
        self.labels.push((area, lines));
        best
    }

    fn self_loop(&mut self, arrow: &Arrow) {
        let sides = [0.0, 4.0, 1.0, -1.0, 3.0, -3.0, 2.0, -2.0]
            .map(|eighths| turned((0.0, -1.0), eighths * std::f64::consts::FRAC_PI_4));
        let spots = sides.map(|side| (along(self.rim(arrow.from, side), side, 32.0), side));
        let body = |index: usize| Area(along(spots[index].0, sides[index], -12.0), (14.0, 14.0));
        let best = self.label(arrow, &spots, |canvas, index| 4.0 * canvas.crowding(body(index)));
        let [start, end] = [-0.45, 0.45].map(|angle| self.rim(arrow.from, turned(sides[best], angle)));
        let [first, second] =
            [(start, -0.4), (end, 0.4)].map(|(point, angle)| along(point, turned(sides[best], angle), 48.0));
        self.taken.push(body(best));
        self.strokes.push((
            format!(
                "M{} C{} {} {}",
                coordinates(start),
                coordinates(first),
                coordinates(second),
                coordinates(end)
            ),
            end,
            towards(second, end),
        ));
    }

    fn start_arrow(&mut self, state: usize) {
        let body = |side: Point| Area(along(self.rim(state, side), side, 22.0), (12.0, 12.0));
        let sides = [0.0, 1.0, -1.0, 2.0, -2.0]
            .map(|eighths| turned((-1.0, 0.0), eighths * std::f64::consts::FRAC_PI_4));
        let side = sides.into_iter().min_by_key(|&side| self.crowding(body(side)) as u64).unwrap_or(sides[0]);
        let (tip, body) = (self.rim(state, side), body(side));
        self.taken.push(body);
        self.strokes.push((
            format!("M{} L{}", coordinates(along(tip, side, 30.0)), coordinates(tip)),
            tip,
            (-side.0, -side.1),
        ));
    }
}

/// `None` for a machine that is too large to read as a picture.
pub(crate) fn svg(graph: &Graph) -> Option<Markup> {
    if graph.states.len() > limits::DIAGRAM_STATES.as_usize()
        || graph.arrows.len() > limits::DIAGRAM_ARROWS.as_usize()
    {
        return None;
    }
    let mut canvas =
        Canvas { graph, places: graph.places(), taken: Vec::new(), strokes: Vec::new(), labels: Vec::new() };
    canvas.taken =
        (0..graph.states.len()).map(|state| Area(canvas.places[state], canvas.half(state))).collect();
    let (loops, arrows): (Vec<&Arrow>, Vec<&Arrow>) =
        graph.arrows.iter().partition(|arrow| arrow.from == arrow.to);
    let curves: Vec<[Point; 3]> = arrows.iter().map(|arrow| canvas.curve(arrow)).collect();
    graph.starts.iter().for_each(|start| canvas.start_arrow(start.index()));
    for (arrow, curve) in arrows.into_iter().zip(curves) {
        let left = turned(towards(curve[0], curve[2]), -std::f64::consts::FRAC_PI_2);
        let bulge = (curve[1].0 - (curve[0].0 + curve[2].0) / 2.0) * left.0
            + (curve[1].1 - (curve[0].1 + curve[2].1) / 2.0) * left.1;
        let outward =
            if bulge < -1.0 || bulge.abs() <= 1.0 && left.1 > 0.0 { (-left.0, -left.1) } else { left };
        let sides = [outward, (-outward.0, -outward.1)];
        let spots: Vec<_> = sides
            .into_iter()
            .flat_map(|side| [0.5, 0.36, 0.64, 0.24, 0.76].map(|t| (on_curve(curve, t), side)))
            .collect();
        canvas.label(arrow, &spots, |_, index| index as f64 * 6.0);
    }
    loops.into_iter().for_each(|arrow| canvas.self_loop(arrow));
    let extreme = |edge: fn(&Area) -> f64| canvas.taken.iter().map(edge).fold(f64::MIN, f64::max) + 10.0;
    let (left, top) = (-extreme(|area| area.1.0 - area.0.0), -extreme(|area| area.1.1 - area.0.1));
    let (width, height) =
        (extreme(|area| area.0.0 + area.1.0) - left, extreme(|area| area.0.1 + area.1.1) - top);
    let head = |tip: Point, direction: Point| {
        format!(
            "M{} L{} L{}Z",
            coordinates(tip),
            coordinates(along(tip, turned(direction, 0.38), -10.0)),
            coordinates(along(tip, turned(direction, -0.38), -10.0))
        )
    };
    let number = |value: f64| format!("{value:.1}");
    Some(html! {
        svg.diagram.wide[width > 560.0].wider[width > 720.0] xmlns="http://www.w3.org/2000/svg" viewBox={ (coordinates((left, top))) " " (coordinates((width, height))) } width=(number(width)) height=(number(height))
            role="img" aria-label="State diagram" font-family="ui-monospace, Menlo, Consolas, monospace" font-size="13" text-anchor="middle" fill="currentColor" {
            path.edges d=(itertools::join(canvas.strokes.iter().map(|(path, ..)| path), " ")) fill="none" stroke="currentColor" stroke-width="1.2" {}
            path.heads d=(canvas.strokes.iter().map(|&(_, tip, direction)| head(tip, direction)).collect::<String>()) {}
            @for (index, state) in graph.states.iter().enumerate() {
                @let ((x, y), (rx, ry)) = (canvas.places[index], canvas.half(index));
                g.state data-state=(index) {
                    title { (printable(&state.name)) }
                    @for inset in [0.0, 4.0].into_iter().take(1 + usize::from(state.accepting)) {
                        ellipse cx=(number(x)) cy=(number(y)) rx=(number(rx - inset)) ry=(number(ry - inset)) fill="none" stroke="currentColor" stroke-width="1.4" {}
                    }
                    text x=(number(x)) y=(number(y + 4.5)) { (shortened(&state.name, 16)) }
                }
            }
            @for (Area((x, y), half), lines) in &canvas.labels {
                @for (row, line) in lines.iter().enumerate() {
                    text.label x=(number(*x)) y=(number(y - half.1 + 11.5 + row as f64 * LINE_HEIGHT)) { (line) }
                }
            }
        }
    })
}
