//! Automatic layout. Each group of wired nodes flows from left to right, with its first wires straight.
//! Groups stand below one another, in as many columns as make the sheet about as wide as a screen.

use std::collections::{BTreeMap, BTreeSet};

use pathfinding::undirected::connected_components::connected_components;

use super::{Bounds, LABEL_ROOM, Link, NodeId, Outlet, Outline, Part, Spot};
use crate::relay::Program;

const ROW_GAP: i32 = 2;
const GROUP_GAP: Spot = Spot::new(6, 4);
/// Between columns: two pins and the room to turn, and at most this many more lanes.
const CHANNEL: i32 = 4;
const MOST_LANES: i32 = 16;
/// A wire that would pass more columns, or climb more steps, is cut.
const LONGEST_REACH: usize = 5;
const LONGEST_CLIMB: i32 = 48;
/// The connector at the start of a cut wire.
const CONNECTOR_ROOM: i32 = 7;
const LOWEST_SHEET: i32 = 200;

impl Program {
    /// Lays `ids` out anew from `corner`. A comment stays above the node that `captions` gives it.
    pub fn arrange(&mut self, ids: &BTreeSet<NodeId>, corner: Spot, captions: &BTreeMap<NodeId, NodeId>) {
        let outlines: BTreeMap<_, _> = ids.iter().filter_map(|&id| Some((id, self.outline(id)?))).collect();
        let mut links: BTreeMap<NodeId, Vec<Link>> = BTreeMap::new();
        let mut neighbours: BTreeMap<NodeId, Vec<NodeId>> = BTreeMap::new();
        let mut connectors = BTreeSet::new();
        for link in self.links() {
            connectors.extend(link.from.filter(|_| link.is_cut).map(|from| from.node));
            if let Some(from) =
                link.wire().filter(|from| ids.contains(&from.node) && ids.contains(&link.pin.node))
            {
                neighbours.entry(from.node).or_default().push(link.pin.node);
                neighbours.entry(link.pin.node).or_default().push(from.node);
            }
            links.entry(link.pin.node).or_default().push(link);
        }
        let is_caption = |id: &NodeId| captions.get(id).is_some_and(|other| outlines.contains_key(other));
        let loose: Vec<_> = outlines.keys().copied().filter(|id| !is_caption(id)).collect();
        let mut groups: Vec<BTreeSet<_>> =
            connected_components(&loose, |id| neighbours.get(id).cloned().unwrap_or_default())
                .into_iter()
                .map(BTreeSet::from_iter)
                .collect();
        self.sort_as_read(&mut groups);
        let mut drafts = Vec::new();
        for members in groups {
            let mut draft = Draft::new(&members, &outlines, &links);
            let cuts = draft.lay_out(&connectors);
            cuts.into_iter().for_each(|link| self.set_cut(link.pin, true));
            let above = captions.iter().rev().filter(|(_, node)| members.contains(node));
            above
                .filter_map(|(&id, _)| Some((id, outlines.get(&id)?)))
                .for_each(|(id, outline)| draft.put_above(id, outline));
            drafts.push((draft.spots, draft.frame));
        }
        self.stack(drafts, corner);
    }

    /// Keeps the order in which the groups stand now: down each column of the sheet, then to the right.
    fn sort_as_read(&self, groups: &mut Vec<BTreeSet<NodeId>>) {
        let frames: BTreeMap<_, _> = self.frames().collect();
        let frame = |members: &BTreeSet<NodeId>| {
            members.iter().map(|id| frames[id]).reduce(Bounds::union).unwrap_or_default()
        };
        groups.sort_by_cached_key(|members| frame(members).min.x);
        let (mut column, mut right) = (0, i32::MIN);
        let mut placed = Vec::new();
        for members in groups.drain(..) {
            let Bounds { min, max } = frame(&members);
            column += usize::from(min.x > right + LABEL_ROOM / 3);
            right = right.max(max.x);
            placed.push((column, min.y, members));
        }
        placed.sort();
        groups.extend(placed.into_iter().map(|(.., members)| members));
    }

    /// For each comment, the node that it stands over or beside.
    pub fn captions(&self) -> BTreeMap<NodeId, NodeId> {
        let is_comment =
            |id: &NodeId| self.node(*id).is_some_and(|node| matches!(node.part, Part::Comment(_)));
        let (comments, others): (Vec<_>, Vec<_>) = self.frames().partition(|(id, _)| is_comment(id));
        let nearest = |comment: Bounds| {
            let foot = Spot::new(comment.min.x, comment.max.y);
            // Sideways counts less, since labels keep a node away from the left edge of its group.
            let distance = |frame: &Bounds| {
                let away = frame.nearest(foot) - foot;
                away.x.abs() + if frame.max.y <= comment.min.y { 12 } else { 4 } * away.y.abs()
            };
            others.iter().min_by_key(|(_, frame)| distance(frame)).map(|&(id, _)| id)
        };
        comments.into_iter().filter_map(|(id, frame)| Some((id, nearest(frame)?))).collect()
    }

    fn stack(&mut self, drafts: Vec<(BTreeMap<NodeId, Spot>, Bounds)>, corner: Spot) {
        let size = |frame: &Bounds| frame.max - frame.min + GROUP_GAP;
        let area: i64 =
            drafts.iter().map(|(_, frame)| i64::from(size(frame).x) * i64::from(size(frame).y)).sum();
        let height = (area.isqrt() as i32).max(LOWEST_SHEET);
        let (mut at, mut right) = (corner, corner.x);
        for (spots, frame) in drafts {
            if at.y > corner.y && at.y + size(&frame).y / 2 > corner.y + height {
                at = Spot::new(right, corner.y);
            }
            for (id, spot) in spots {
                self.node_mut(id).into_iter().for_each(|node| node.at = (spot - frame.min + at).clamped());
            }
            right = right.max(at.x + size(&frame).x);
            at.y += size(&frame).y;
        }
    }
}

/// One group while it is laid out.
struct Draft<'a> {
    members: &'a BTreeSet<NodeId>,
    outlines: &'a BTreeMap<NodeId, Outline>,
    links: &'a BTreeMap<NodeId, Vec<Link>>,
    columns: BTreeMap<NodeId, usize>,
    /// For each column, the first height that nothing takes.
    free: Vec<i32>,
    spots: BTreeMap<NodeId, Spot>,
    frame: Bounds,
}

impl<'a> Draft<'a> {
    fn new(
        members: &'a BTreeSet<NodeId>,
        outlines: &'a BTreeMap<NodeId, Outline>,
        links: &'a BTreeMap<NodeId, Vec<Link>>,
    ) -> Self {
        let (columns, spots) = Default::default();
        Self { members, outlines, links, columns, free: Vec::new(), spots, frame: Bounds::default() }
    }

    fn links_into(&self, id: NodeId) -> &'a [Link] {
        self.links.get(&id).map_or(&[], Vec::as_slice)
    }

    /// The wires into `id` from within the group.
    fn wires_into(&self, id: NodeId) -> impl Iterator<Item = (Outlet, Link)> + use<'a> {
        let members = self.members;
        self.links_into(id)
            .iter()
            .filter_map(|link| Some((link.wire()?, *link)))
            .filter(|(from, _)| members.contains(&from.node))
    }

    /// Returns the links to cut.
    fn lay_out(&mut self, connectors: &BTreeSet<NodeId>) -> Vec<Link> {
        // Coils first, so that a loop through a coil is opened at its feedback wire.
        let mut ends: Vec<_> = self.members.iter().copied().collect();
        let feeding: BTreeSet<_> =
            ends.iter().flat_map(|&id| self.wires_into(id)).map(|(from, _)| from.node).collect();
        ends.sort_by_key(|id| feeding.contains(id) && !matches!(id, NodeId::Coil(..)));
        let mut finished = Vec::new();
        ends.iter().for_each(|&id| self.assign_column(id, &mut BTreeSet::new(), &mut finished));
        self.pull_right(&finished);
        self.free = vec![0; self.columns.values().max().map_or(0, |last| last + 1)];
        ends.iter().for_each(|&id| self.assign_height(id, None));
        let wires: Vec<_> = self.members.iter().flat_map(|&id| self.wires_into(id)).collect();
        let (cuts, kept): (Vec<_>, Vec<_>) = wires.into_iter().partition(|&(from, link)| {
            let reach = self.columns[&link.pin.node].abs_diff(self.columns[&from.node]);
            reach > LONGEST_REACH || self.climb(from, link).abs() > LONGEST_CLIMB
        });
        self.assign_sides(&kept, &cuts, connectors);
        cuts.into_iter().map(|(_, link)| link).collect()
    }

    /// One past its furthest feed. `finished` lists each node after those that feed it.
    fn assign_column(&mut self, id: NodeId, open: &mut BTreeSet<NodeId>, finished: &mut Vec<NodeId>) {
        if self.columns.contains_key(&id) || !open.insert(id) {
            return;
        }
        self.wires_into(id).for_each(|(from, _)| self.assign_column(from.node, open, finished));
        let column = self.wires_into(id).filter_map(|(from, _)| self.columns.get(&from.node)).max();
        self.columns.insert(id, column.map_or(0, |column| column + 1));
        finished.push(id);
    }

    /// Moves each node up to its nearest reader, which keeps wires short.
    fn pull_right(&mut self, finished: &[NodeId]) {
        let mut limits: BTreeMap<NodeId, usize> = BTreeMap::new();
        for &id in finished.iter().rev() {
            let column = limits.get(&id).map_or(self.columns[&id], |limit| limit - 1);
            self.columns.insert(id, column);
            for (from, _) in self.wires_into(id).filter(|(from, _)| self.columns[&from.node] < column) {
                limits.entry(from.node).and_modify(|limit| *limit = column.min(*limit)).or_insert(column);
            }
        }
    }

    /// How much lower a node must be than its feed for their wire to be straight.
    fn drop(&self, from: Outlet, link: Link) -> i32 {
        let start = self.outlines[&from.node].outlet(from.is_value).unwrap_or(0);
        start - self.outlines[&link.pin.node].inlet(link.pin.port).unwrap_or(0)
    }

    fn climb(&self, from: Outlet, link: Link) -> i32 {
        self.spots[&from.node].y + self.drop(from, link) - self.spots[&link.pin.node].y
    }

    /// In line with its first feed, and no higher than `wanted`. Its other feeds follow below.
    fn assign_height(&mut self, id: NodeId, wanted: Option<i32>) {
        if self.spots.contains_key(&id) {
            return;
        }
        let column = self.columns[&id];
        let feeds: Vec<_> =
            self.wires_into(id).filter(|(from, _)| self.columns[&from.node] < column).collect();
        let mut y = self.free[column].max(wanted.unwrap_or(0));
        // The wire of a feed further left passes the columns between, and needs a lane there.
        let passed = |from: Outlet, columns: &BTreeMap<NodeId, usize>| columns[&from.node] + 1..column;
        if let Some(&(from, link)) = feeds.first() {
            let (is_new, pin) =
                (!self.spots.contains_key(&from.node), self.outlines[&id].inlet(link.pin.port).unwrap_or(0));
            if is_new {
                y = passed(from, &self.columns).fold(y, |y, column| y.max(self.free[column] - pin));
                self.assign_height(from.node, Some(y - self.drop(from, link)));
            }
            if is_new || wanted.is_none() {
                y = y.max(self.spots[&from.node].y + self.drop(from, link));
            }
            if is_new {
                passed(from, &self.columns)
                    .for_each(|column| self.free[column] = self.free[column].max(y + pin + ROW_GAP));
            }
        }
        self.spots.insert(id, Spot::new(0, y));
        self.free[column] = y + self.outlines[&id].size.y + ROW_GAP;
        for &(from, link) in feeds.iter().skip(1) {
            self.assign_height(from.node, Some(y - self.drop(from, link)));
        }
    }

    /// Makes each column as wide as its nodes, labels and lanes need.
    fn assign_sides(
        &mut self,
        kept: &[(Outlet, Link)],
        cuts: &[(Outlet, Link)],
        connectors: &BTreeSet<NodeId>,
    ) {
        let mut x = 0;
        for column in 0..self.free.len() {
            let ids: Vec<_> =
                self.columns.iter().filter(|&(_, &at)| at == column).map(|(&id, _)| id).collect();
            let has_label = |&id: &NodeId| {
                self.links_into(id).iter().any(|link| link.wire().is_none())
                    || cuts.iter().any(|(_, link)| link.pin.node == id)
            };
            x += if ids.iter().any(has_label) { LABEL_ROOM } else { 0 };
            let width = |id: &NodeId| {
                let has_connector = connectors.contains(id) || cuts.iter().any(|(from, _)| from.node == *id);
                self.outlines[id].size.x + if has_connector { CONNECTOR_ROOM } else { 0 }
            };
            let right = x + ids.iter().map(width).max().unwrap_or(0);
            ids.iter().for_each(|id| self.spots.get_mut(id).into_iter().for_each(|spot| spot.x = x));
            let turns = |&&(from, link): &&(Outlet, Link)| {
                let ends = [self.columns[&from.node] == column, self.columns[&link.pin.node] == column + 1];
                ends[0] != ends[1] || (ends[0] && self.climb(from, link) != 0)
            };
            let lanes = kept.iter().filter(turns).map(|(from, _)| from).collect::<BTreeSet<_>>().len() as i32;
            self.frame.max.x = right;
            x = right + CHANNEL + lanes.min(MOST_LANES);
        }
        self.frame.min.y = self.spots.values().map(|spot| spot.y).min().unwrap_or(0);
        self.frame.max.y = self.free.iter().max().map_or(0, |free| free - ROW_GAP);
    }

    fn put_above(&mut self, id: NodeId, outline: &Outline) {
        let at = Spot::new(0, self.frame.min.y - outline.size.y - 1);
        self.spots.insert(id, at);
        self.frame = self.frame.union(outline.frame(at));
    }
}
