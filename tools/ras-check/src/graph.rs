// SPDX-License-Identifier: GPL-2.0
//! Every path through one sequence, as a graph.
//!
//! A node is a place together with what a path knows on reaching it, so paths
//! that know the same are merged, and loops need no special care.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::ops::ControlFlow;

use crate::image::Image;
use crate::isa::{Flags, Insn, Regs, sh};
use crate::sequence::{Kind, Sequence};
use crate::step::{Point, Step, steps};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    point: Point,
    loaded: bool,
    stored: bool,
}

pub struct Edge {
    pub step: Step,
    /// Whether the path has loaded, or stored, before this step.
    pub loaded: bool,
    pub stored: bool,
    /// Whether it may store after this step and before it leaves.
    pub store_ahead: bool,
    from: usize,
    /// `None` if the step leaves the sequence, or begins it afresh.
    to: Option<usize>,
}

impl Edge {
    pub fn leaves(&self) -> bool {
        self.to.is_none()
    }

    /// Whether the path has stored once this step is done.
    pub fn committed(&self) -> bool {
        self.stored || self.step.store().is_some()
    }
}

pub struct Graph<'a> {
    pub image: &'a Image<'a>,
    pub sequence: &'a Sequence,
    pub edges: Vec<Edge>,
    /// For each node, the edges that lead to it. Node 0 is the start.
    arrivals: Vec<Vec<usize>>,
}

impl<'a> Graph<'a> {
    pub fn new(image: &'a Image<'a>, sequence: &'a Sequence) -> Self {
        let mut graph = Self {
            image,
            sequence,
            edges: Vec::new(),
            arrivals: vec![Vec::new()],
        };
        graph.explore();
        let stores = |edge: &Edge| edge.step.store().is_some();
        let store_from = graph.solve(false, |edge, here, after| here || after || stores(edge));
        for edge in &mut graph.edges {
            edge.store_ahead = edge.to.is_some_and(|to| store_from[to]);
        }
        graph
    }

    fn explore(&mut self) {
        let mut nodes = vec![Node {
            point: Point {
                pc: self.sequence.start,
                flags: Flags::ANY,
            },
            loaded: false,
            stored: false,
        }];
        let mut indices = HashMap::new();
        let mut from = 0;
        while let Some(&node) = nodes.get(from) {
            for step in steps(self.image, self.sequence.isa, node.point) {
                let inside = step.next.filter(|next| self.sequence.rewinds(next.pc));
                let to = inside.filter(|_| !self.ends_region(&step)).map(|point| {
                    let next = Node {
                        point,
                        loaded: node.loaded || step.loads(),
                        stored: node.stored || step.store().is_some(),
                    };
                    let to = *indices.entry(next).or_insert(nodes.len());
                    if to == nodes.len() {
                        nodes.push(next);
                        self.arrivals.push(Vec::new());
                    }
                    self.arrivals[to].push(self.edges.len());
                    to
                });
                self.edges.push(Edge {
                    step,
                    loaded: node.loaded,
                    stored: node.stored,
                    store_ahead: false,
                    from,
                    to,
                });
            }
            from += 1;
        }
    }

    /// Whether `step` ends a gUSA region by restoring the stack pointer.
    pub fn ends_region(&self, step: &Step) -> bool {
        self.sequence.kind == Kind::Gusa && step.insns().any(|insn| insn.word == sh::RESTORE_STACK)
    }

    /// Whether the kernel can send the thread back after `edge`.
    pub fn may_restart_after(&self, edge: &Edge) -> bool {
        match self.sequence.kind {
            Kind::Tst => edge.store_ahead,
            _ => !edge.leaves(),
        }
    }

    /// The edges that leave for a known place, with that place.
    pub fn exits(&self) -> impl Iterator<Item = (&Edge, Point)> {
        let leaving = self.edges.iter().filter(|edge| edge.leaves());
        leaving.filter_map(|edge| Some((edge, edge.step.next?)))
    }

    /// The registers whose values at the start are used, given those that are
    /// used after each step that leaves.
    pub fn live_at_start(&self, live_after_exit: impl Fn(&Step) -> Regs) -> Regs {
        let live = self.solve(Regs::NONE, |edge, here, after| {
            let after = match edge.to {
                Some(_) => after,
                None => live_after_exit(&edge.step),
            };
            here | edge.step.reads() | (after - edge.step.writes())
        });
        live[0]
    }

    /// Whether `claim` is true after `edge`, on every path. `before` either settles a
    /// claim at an instruction, or says what has to be true before it. Nothing is
    /// known at the start.
    pub fn holds_after<Claim: Copy + Eq + Hash>(
        &self,
        edge: &Edge,
        claim: Claim,
        before: impl Fn(&Insn, Claim) -> ControlFlow<bool, Claim>,
    ) -> bool {
        let mut seen = HashSet::new();
        let mut pending = vec![(edge, claim)];
        while let Some((edge, claim)) = pending.pop() {
            let mut insns = edge.step.insns().rev();
            match insns.try_fold(claim, |claim, insn| before(insn, claim)) {
                ControlFlow::Break(true) => {}
                ControlFlow::Continue(claim) if edge.from != 0 => {
                    if seen.insert((edge.from, claim)) {
                        let arrivals = self.arrivals[edge.from].iter();
                        pending.extend(arrivals.map(|&index| (&self.edges[index], claim)));
                    }
                }
                _ => return false,
            }
        }
        true
    }

    /// Backward data flow. `merge` is given an edge and the values at both its
    /// ends, and returns the value at its source, which may only grow.
    fn solve<T: Copy + PartialEq>(&self, least: T, merge: impl Fn(&Edge, T, T) -> T) -> Vec<T> {
        let mut values = vec![least; self.arrivals.len()];
        let mut pending: Vec<_> = (0..self.edges.len()).collect();
        while let Some(index) = pending.pop() {
            let edge = &self.edges[index];
            let after = edge.to.map_or(least, |to| values[to]);
            let merged = merge(edge, values[edge.from], after);
            if merged != values[edge.from] {
                values[edge.from] = merged;
                pending.extend(&self.arrivals[edge.from]);
            }
        }
        values
    }
}
