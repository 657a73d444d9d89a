//! Finds curves for the links that no tree has, around the boxes where it can.

use super::layout::{Layout, MARGIN, Place};

pub(super) type Point = (f64, f64);
/// The control points of a cubic Bézier curve.
pub(super) type Curve = [Point; 4];

/// Routing is quadratic, so it is kept for drawings that are small enough to gain from it.
const MAX_OBSTACLES: usize = 150;
const MAX_ROUTED: usize = 30;
const SAMPLES: u8 = 32;
const CLEARANCE: f64 = 5.0;
const COST_OF_A_HIT: f64 = 150.0;
const COST_OF_CROWDING: f64 = 25.0;
const REACHES: [f64; 4] = [25.0, 50.0, 90.0, 140.0];
const SIDES: [Point; 4] = [(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)];

pub(super) struct Router<'a> {
    layout: &'a Layout,
    /// Empty in a large drawing.
    obstacles: Vec<&'a Place>,
    routed: Vec<Vec<Point>>,
}

impl<'a> Router<'a> {
    pub(super) fn new(layout: &'a Layout) -> Self {
        let mut obstacles: Vec<_> = layout.places.iter().flatten().collect();
        if obstacles.len() > MAX_OBSTACLES {
            obstacles.clear();
        }
        Self { layout, obstacles, routed: Vec::new() }
    }

    /// The cheapest curve from any side of one box to any side of the other.
    pub(super) fn route(&mut self, from: &Place, to: &Place) -> Curve {
        let fallback = curve(from, SIDES[0], to, SIDES[0], REACHES[1]);
        if self.obstacles.is_empty() || self.routed.len() >= MAX_ROUTED {
            return fallback;
        }
        let mut best = (f64::INFINITY, fallback);
        for (out, back) in SIDES.iter().flat_map(|&out| SIDES.map(|back| (out, back))) {
            for curve in REACHES.map(|reach| curve(from, out, to, back, reach)) {
                let cost = self.cost(curve, best.0);
                if cost < best.0 {
                    best = (cost, curve);
                }
            }
        }
        self.routed.push(samples(best.1));
        best.1
    }

    /// The length, with penalties for hiding a box or running along an earlier curve.
    /// The count stops at `limit`.
    fn cost(&self, curve: Curve, limit: f64) -> f64 {
        let points = samples(curve);
        let mut cost: f64 = points.windows(2).map(|p| distance(p[0], p[1])).sum();
        let is_hit = |point: Point| {
            let at_end = distance(point, curve[0]).min(distance(point, curve[3])) < 2.0 * CLEARANCE;
            let clearance = if at_end { -1.0 } else { CLEARANCE };
            let mut obstacles = self.obstacles.iter();
            self.is_outside(point) || obstacles.any(|place| covers(place, point, clearance))
        };
        let is_crowded = |point: Point| {
            let mut others = self.routed.iter().flatten();
            others.any(|&other| distance(point, other) < 2.0 * CLEARANCE)
        };
        for point in points {
            if cost >= limit {
                break;
            }
            cost += COST_OF_A_HIT * f64::from(is_hit(point));
            cost += COST_OF_CROWDING * f64::from(is_crowded(point));
        }
        cost
    }

    fn is_outside(&self, (x, y): Point) -> bool {
        !((0.0..self.layout.width).contains(&x) && (0.0..self.layout.height - MARGIN).contains(&y))
    }
}

/// The ends are off the middle of each side, where the links of a tree are.
fn curve(from: &Place, out: Point, to: &Place, back: Point, reach: f64) -> Curve {
    let end = |place: &Place, (dx, dy): Point, aside: f64| {
        let x = place.centre + dx * place.width / 2.0 + dy.abs() * 10.0;
        let y = place.top + (1.0 + dy) * place.height / 2.0 + dx.abs() * aside;
        ((x, y), (x + dx * reach, y + dy * reach))
    };
    let ((start, first), (end, second)) = (end(from, out, 7.0), end(to, back, -7.0));
    [start, first, second, end]
}

fn samples([a, b, c, d]: Curve) -> Vec<Point> {
    let at = |step: u8| {
        let t = f64::from(step) / f64::from(SAMPLES);
        let mix = |p: Point, q: Point| (p.0 + t * (q.0 - p.0), p.1 + t * (q.1 - p.1));
        let middle = mix(b, c);
        mix(mix(mix(a, b), middle), mix(middle, mix(c, d)))
    };
    (0..=SAMPLES).map(at).collect()
}

fn covers(place: &Place, (x, y): Point, clearance: f64) -> bool {
    (x - place.centre).abs() < place.width / 2.0 + clearance
        && (place.top - clearance..place.top + place.height + clearance).contains(&y)
}

pub(super) fn distance(a: Point, b: Point) -> f64 {
    let (dx, dy) = (a.0 - b.0, a.1 - b.1);
    (dx * dx + dy * dy).sqrt()
}
