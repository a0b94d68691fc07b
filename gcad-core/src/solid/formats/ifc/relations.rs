//! What voids, fills, joins and bounds what.

use super::{Frame, Writer};
use crate::drawing::Pose;
use crate::solid::ElementKind;
use crate::solid::formats::step::real;
use crate::solid::model::{Boundary, Detail};
use crate::space::polygon::{Segment, distance_to, length};

/// Ends of walls that are nearer than this meet.
const JOINT_METRES: f64 = 1e-4;

impl Writer<'_> {
    /// Relates the elements of a storey, which have all been written.
    pub(super) fn relate(&mut self, members: &[usize]) {
        let elements = &self.model.elements;
        let slab = members.iter().copied().find(|&index| elements[index].kind == ElementKind::Slab);
        let mut axes = Vec::new();
        for &index in members {
            let element = &elements[index];
            let placed = self.products[&index];
            if let Some(host) = element.host.map(|host| self.products[&host].product) {
                let class = if element.kind == ElementKind::Opening {
                    "IFCRELVOIDSELEMENT"
                } else {
                    "IFCRELFILLSELEMENT"
                };
                self.out.add_rooted(
                    class,
                    &self.keys[index],
                    format_args!("$,$,{host},{}", placed.product),
                );
            }
            match &element.notes.detail {
                &Detail::Wall { length, .. } if element.kind == ElementKind::Wall => {
                    axes.push((index, [0.0, length].map(|x| placed.frame.pose.point((x, 0.0)))));
                }
                Detail::Space { boundaries, .. } => {
                    for boundary in boundaries {
                        let surface = self.surface(placed.frame, boundary);
                        self.bound(index, boundary.element, &surface);
                    }
                    slab.into_iter().for_each(|slab| self.bound(index, slab, "$"));
                }
                Detail::None
                | Detail::Wall { .. }
                | Detail::Filling { .. }
                | Detail::Furniture { .. }
                | Detail::Stair { .. } => {}
            }
        }
        for (position, &(first, axis)) in axes.iter().enumerate() {
            for &(second, other) in &axes[position + 1..] {
                self.join([first, second], [axis, other]);
            }
        }
    }

    /// Joins two walls if the end of one lies on the axis of the other.
    fn join(&mut self, walls: [usize; 2], axes: [Segment; 2]) {
        let near = JOINT_METRES / self.metres;
        let end_on = |from: usize| {
            axes[from].into_iter().find(|&end| distance_to(axes[1 - from], end) < near)
        };
        let Some(joint) = end_on(0).or_else(|| end_on(1)) else { return };
        let [first_at, second_at] =
            axes.map(|axis| match axis.map(|end| length([end, joint]) < near) {
                [true, _] => "ATSTART",
                [false, true] => "ATEND",
                [false, false] => "ATPATH",
            });
        let [first, second] = walls.map(|wall| self.products[&wall].product);
        let key = walls.map(|wall| self.keys[wall].as_str()).join("\n");
        self.out.add_rooted(
            "IFCRELCONNECTSPATHELEMENTS",
            &key,
            format_args!("$,$,$,{first},{second},(),(),.{second_at}.,.{first_at}."),
        );
    }

    /// The upright surface of a boundary, in the frame of its space.
    fn surface(&mut self, space: Frame, boundary: &Boundary) -> String {
        let (bottom, top) = boundary.heights;
        let line = self.polyline(boundary.line.map(|end| space.pose.local(end)));
        let profile = self.out.add(format_args!("IFCARBITRARYOPENPROFILEDEF(.CURVE.,$,{line})"));
        let axes = self.axes(Frame { pose: Pose::WORLD, height: bottom });
        let up = self.up();
        let height = real((top - bottom) * self.metres);
        let surface = self
            .out
            .add(format_args!("IFCSURFACEOFLINEAREXTRUSION({profile},{axes},{up},{height})"));
        self.out.add(format_args!("IFCCONNECTIONSURFACEGEOMETRY({surface},$)")).to_string()
    }

    fn bound(&mut self, space: usize, by: usize, surface: &str) {
        let element = &self.model.elements[by];
        let nature = if element.kind == ElementKind::Opening { "VIRTUAL" } else { "PHYSICAL" };
        let side = if element.notes.is_external { "EXTERNAL" } else { "INTERNAL" };
        let key = format!("{}\n{}", self.keys[space], self.keys[by]);
        let [space, by] = [space, by].map(|index| self.products[&index].product);
        self.out.add_rooted(
            "IFCRELSPACEBOUNDARY",
            &key,
            format_args!("'1stLevel',$,{space},{by},{surface},.{nature}.,.{side}."),
        );
    }
}
